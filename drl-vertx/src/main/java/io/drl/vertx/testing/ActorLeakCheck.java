package io.drl.vertx.testing;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.impl.system.OpenSystems;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;

/**
 * Fails a test that leaves actors alive, and says why each one is. Immutable.
 *
 * <p>It checks after the test method and its {@code VertxTestContext} have ended, and before any
 * {@code AfterEach} method can close Vert.x. Roots, probes, and actors that were there when the
 * test method began are not leaks.
 */
public final class ActorLeakCheck
    implements BeforeTestExecutionCallback, AfterTestExecutionCallback {
  private static final Namespace OWN = Namespace.create(ActorLeakCheck.class);
  private static final String PARALLEL = "junit.jupiter.execution.parallel.enabled";

  private final List<Class<?>> ignored;
  private final Duration limit;

  /** Makes a check that ignores no type, and gives actors two seconds to finish. */
  public ActorLeakCheck() {
    this(List.of(ProbeActor.class), Duration.ofSeconds(2));
  }

  private ActorLeakCheck(List<Class<?>> ignored, Duration limit) {
    this.ignored = ignored;
    this.limit = limit;
  }

  /**
   * Lets one type of actor stay alive.
   *
   * @param type the verticle's exact class
   * @return a new check
   */
  public ActorLeakCheck ignoring(Class<? extends ActorVerticle<?>> type) {
    List<Class<?>> more = new ArrayList<>(ignored);
    more.add(Objects.requireNonNull(type, "type"));
    return new ActorLeakCheck(List.copyOf(more), limit);
  }

  /**
   * Sets how long actors may take to finish, such as those that wait for a timer or another node.
   *
   * @param limit the time; the collector has one full run even if this is zero
   * @return a new check
   */
  public ActorLeakCheck within(Duration limit) {
    return new ActorLeakCheck(ignored, Blocking.requireLimit(limit));
  }

  @Override
  public void beforeTestExecution(ExtensionContext context) {
    context.getStore(OWN).put(this, new Leaks(systems(context), ignored));
  }

  @Override
  public void afterTestExecution(ExtensionContext context) {
    Leaks leaks = context.getStore(OWN).remove(this, Leaks.class);
    // A test that failed half way has had no chance to clean up.
    if (leaks != null && context.getExecutionException().isEmpty()) {
      leaks.requireNone(systems(context), limit);
    }
  }

  private static List<ActorSystem> systems(ExtensionContext context) {
    Map<Vertx, ActorSystem> open = OpenSystems.all();
    if (!context.getConfigurationParameter(PARALLEL, Boolean::parseBoolean).orElse(false)) {
      return List.copyOf(open.values());
    }
    // Other tests have systems open too, so only the injected instance is known to be this one's.
    Object injected = context.getStore(Namespace.GLOBAL).get(VertxExtension.VERTX_INSTANCE_KEY);
    if (injected instanceof Supplier<?> vertx) {
      return Stream.ofNullable(open.get(vertx.get())).toList();
    } else if (context.getStore(OWN).remove("begun") != null) {
      throw new ExtensionConfigurationException(
          "Tests run in parallel, so ActorLeakCheck cannot tell which actors are this test's. Take"
              + " the Vertx instance as a parameter, from VertxExtension.");
    }
    // Before the test, a parameter of the test method has yet to be made.
    context.getStore(OWN).put("begun", true);
    return List.of();
  }
}

package io.drl.vertx.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import io.vertx.junit5.VertxTestContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs sample tests under the extension, and checks which of them it fails. */
class ActorLeakCheckTest {
  private static final String SAMPLE =
      "Some of these must fail, so only the enclosing test runs them";

  static final class Allowed extends RetainingActor {}

  @Disabled(SAMPLE)
  @ExtendWith(VertxExtension.class)
  static class Injected {
    @RegisterExtension
    static final ActorLeakCheck LEAKS =
        new ActorLeakCheck().ignoring(Allowed.class).within(Duration.ZERO);

    final List<Object> field = new ArrayList<>();

    @Test
    void keepsACycle(Vertx vertx) {
      field.add(RetainingActor.cycle(vertx));
    }

    @Test
    void leavesATimerLater(Vertx vertx, VertxTestContext test) {
      vertx.setTimer(
          20,
          id -> {
            ActorRef<Object> actor = ActorSystem.of(vertx).spawn(RetainingActor::new);
            actor.tell(Duration.ofHours(1));
            actor.release();
            test.completeNow();
          });
    }

    @Test
    void failsByItself(Vertx vertx) {
      field.add(RetainingActor.cycle(vertx));
      throw new ArithmeticException("its own failure");
    }

    @Test
    void leavesOnlyWhatIsAllowed(Vertx vertx) {
      RetainingActor.cycle(vertx);
      field.add(Probe.spawn(vertx));
      field.add(ActorSystem.of(vertx).spawn(Allowed::new));
      vertx.deployVerticle(new RetainingActor()).await();
    }
  }

  @Disabled(SAMPLE)
  static class OwnInstance {
    @RegisterExtension
    static final ActorLeakCheck LEAKS = new ActorLeakCheck().within(Duration.ofMillis(1));

    final Vertx vertx = Vertx.vertx();
    final ActorRef<Object> fixture = RetainingActor.cycle(vertx);

    @AfterEach
    void close() {
      vertx.close().await();
    }

    @Test
    void usesItsFixture() {
      fixture.tell("hello");
    }

    @Test
    void fillsItsFixture() {
      IntStream.range(0, 23)
          .forEach(i -> fixture.tell(ActorSystem.of(vertx).spawn(RetainingActor::new)));
    }
  }

  /** The message of each test that failed, and "passed" for the others. */
  private static Map<String, String> run(Class<?> sample, boolean parallel) {
    Map<String, String> results = new TreeMap<>();
    EngineTestKit.engine("junit-jupiter")
        .configurationParameter("junit.jupiter.conditions.deactivate", "*DisabledCondition")
        .configurationParameter("junit.jupiter.execution.parallel.enabled", "" + parallel)
        .configurationParameter("junit.jupiter.execution.parallel.mode.default", "concurrent")
        .selectors(selectClass(sample))
        .execute()
        .testEvents()
        .finished()
        .stream()
        .forEach(
            event ->
                results.put(
                    event.getTestDescriptor().getDisplayName().replaceAll("\\(.*", ""),
                    event
                        .getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .map(Throwable::getMessage)
                        .orElse("passed")));
    return results;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void failsTheTestsThatLeakAndSaysWhy(boolean parallel) {
    Map<String, String> results = run(Injected.class, parallel);
    assertThat(results.get("keepsACycle"))
        .startsWith("The test leaked 2 actors.")
        .contains("OUTSIDE_REFERENCE", "-> " + RetainingActor.class.getName());
    assertThat(results.get("leavesATimerLater"))
        .startsWith("The test leaked 1 actor.")
        .contains("TIMER");
    assertThat(results)
        .containsEntry("failsByItself", "its own failure")
        .containsEntry("leavesOnlyWhatIsAllowed", "passed");
  }

  @Test
  void findsAnInstanceThatTheTestMadeAndSparesItsFixture() {
    Map<String, String> results = run(OwnInstance.class, false);
    assertThat(results).containsEntry("usesItsFixture", "passed");
    assertThat(results.get("fillsItsFixture"))
        .startsWith("The test leaked 23 actors.")
        .contains("And 3 more");
  }

  @Test
  void refusesToGuessAmongParallelTests() {
    assertThat(run(OwnInstance.class, true).values())
        .hasSize(2)
        .allMatch(message -> message.contains("in parallel"));
  }
}

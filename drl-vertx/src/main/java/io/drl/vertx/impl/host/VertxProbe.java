package io.drl.vertx.impl.host;

import io.vertx.core.Future;
import io.vertx.core.Timer;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.ServiceResource;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.net.NetClient;
import io.vertx.core.shareddata.Lock;
import io.vertx.core.tracing.TracingPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tries out each behaviour of Vert.x's by which the library sees an actor's work. If one had
 * changed, the actor would look idle and be collected. It opens no socket. Owned by the thread that
 * opens the system.
 */
final class VertxProbe {
  private static final String ADDRESS = "__drl.probe";

  /** The class of the last instance that passed, on which alone the outcome depends. */
  private static volatile @Nullable Class<?> passed;

  private final VertxInternal vertx;
  private final ProbedActor actor;

  private VertxProbe(VertxInternal vertx, ProbedActor actor) {
    this.vertx = vertx;
    this.actor = actor;
  }

  /** Throws if some work of an actor's would go unseen. */
  static void verify(VertxInternal vertx) {
    if (passed == vertx.getClass()) {
      return;
    }
    try (ProbedActor actor = new ProbedActor(vertx, false)) {
      new VertxProbe(vertx, actor).hooks();
    }
    if (Host.CAN_EXTEND_FUTURES) {
      try (ProbedActor actor = new ProbedActor(vertx, true)) {
        new VertxProbe(vertx, actor).futures();
      }
    }
    passed = vertx.getClass();
  }

  private void hooks() {
    pins("a timer", HookKind.TIMER, () -> vertx.setTimer(60_000, id -> {}), vertx::cancelTimer);
    pins(
        "a periodic timer",
        HookKind.TIMER,
        () -> vertx.setPeriodic(60_000, id -> {}),
        vertx::cancelTimer);
    pins(
        "an event-bus consumer",
        HookKind.CONSUMER,
        () -> vertx.eventBus().localConsumer(ADDRESS, message -> {}),
        MessageConsumer::unregister);
    pins("an event-bus request", HookKind.REQUEST, this::request, reply -> {});
    pins(
        "a worker executor",
        HookKind.RESOURCE,
        () -> vertx.createSharedWorkerExecutor("drl-probe", 1),
        WorkerExecutor::close);
    pins("a TCP client", HookKind.RESOURCE, vertx::createNetClient, NetClient::close);
    pins("an HTTP client", HookKind.RESOURCE, vertx::createHttpClient, HttpClient::close);
    pins(
        "a WebSocket client",
        HookKind.RESOURCE,
        vertx::createWebSocketClient,
        WebSocketClient::close);
    servers();
  }

  private Future<?> request() {
    DeliveryOptions options =
        new DeliveryOptions().setLocalOnly(true).setTracingPolicy(TracingPolicy.IGNORE);
    return vertx.eventBus().request(ADDRESS, null, options);
  }

  /** A server's hook comes after its bind, from the class that they all start through. */
  private void servers() {
    ContextInternal context = actor.deployment.internal();
    ServiceResource<Void, Void> server = new ServiceResource<>() {};
    pins(
        "a server",
        HookKind.RESOURCE,
        () -> server.start(context, null),
        started -> server.stop(context));
    expect(
        actor.deployment.pins().stream().anyMatch(HookKind::isServer),
        "a server's close hook cannot be told from a client's");
    for (Object each : List.of(vertx.createHttpServer(), vertx.createNetServer())) {
      expect(
          each instanceof ServiceResource
              || Arrays.stream(each.getClass().getDeclaredFields())
                  .anyMatch(field -> field.getType() == ServiceResource.class),
          each.getClass().getName() + " does not start as a service of its context");
    }
  }

  private <T> void pins(String what, HookKind kind, Supplier<T> open, Consumer<T> close) {
    actor.deployment.unpinAll();
    T opened = open.get();
    boolean seen = actor.deployment.pins().stream().anyMatch(pin -> HookKind.of(pin) == kind);
    close.accept(opened);
    expect(seen, what + " adds no close hook that is known to its context");
  }

  private void futures() {
    ContextInternal context = actor.deployment.current();
    expect(
        context.equals(vertx.getOrCreateContext()),
        "a context of the library's cannot be made the current one");

    Timer timer = vertx.timer(60_000);
    timer.cancel();
    counted("vertx.timer()", timer);
    counted("executeBlocking()", vertx.executeBlocking(() -> null, false));
    counted("a file operation", vertx.fileSystem().exists(ADDRESS));
    counted("a lock", vertx.sharedData().getLocalLock(ADDRESS).onSuccess(Lock::release));
    counted("an event-bus request", request());
    counted("a client's call", vertx.promise().future());
    counted(
        "a CompletionStage",
        Future.fromCompletionStage(CompletableFuture.completedStage(null), context));

    calledBack("a timer", callback -> vertx.setTimer(1, id -> callback.run()));
    calledBack(
        "a periodic timer",
        callback ->
            vertx.setPeriodic(
                1,
                id -> {
                  vertx.cancelTimer(id);
                  callback.run();
                }));
    calledBack("a future", callback -> vertx.timer(1).onComplete(due -> callback.run()));
  }

  private static void counted(String what, Future<?> future) {
    expect(
        future instanceof ActorFuture,
        "the future of " + what + " is not made by the calling context");
  }

  /** Work that a callback begins is counted only if the callback is on one of our contexts. */
  private void calledBack(String what, Consumer<Runnable> begin) {
    ContextInternal[] seen = new ContextInternal[1];
    begin.accept(() -> seen[0] = ContextInternal.current());
    ContextInternal own = actor.deployment.current();
    own.endDispatch(actor.executor().context); // or it would pass by running where it is called
    actor.advance(2);
    own.endDispatch(own);
    expect(
        seen[0] instanceof ActorContext,
        "the callback of " + what + " runs on another context than the one that set it");
  }

  private static void expect(boolean holds, String otherwise) {
    if (!holds) {
      throw Host.unsupported(otherwise, null);
    }
  }
}

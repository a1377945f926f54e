package io.drl.vertx.rxjava3;

import static org.assertj.core.api.Assertions.assertThat;

import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.spi.context.storage.ContextLocal;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Rx signals reach an actor on the context of the message that subscribed. */
class RxContextsTest extends RxInstance {
  private static final ContextLocal<Integer> REQUEST = ContextLocal.registerLocal(Integer.class);

  @ParameterizedTest
  @EnumSource
  void heldSourcesOfAnotherThread(RxActorVerticleTest.Kind kind) {
    assertKeepsLocals(me -> kind.hold(me, Flowable.just(1).observeOn(Schedulers.single())));
  }

  @ParameterizedTest
  @EnumSource
  void heldSourcesThatFail(RxActorVerticleTest.Kind kind) {
    Flowable<Integer> failing = Flowable.error(new IllegalStateException("no"));
    assertKeepsLocals(me -> kind.hold(me, failing.observeOn(Schedulers.single())));
  }

  @Test
  void anAskAndALookup() {
    ActorRef<Object> echo = system.spawn(Scripted::new);
    system.register("echo", echo).blockingAwait();

    assertKeepsLocals(me -> echo.<String>rxAsk(Ping::new).toFlowable());
    assertKeepsLocals(me -> system.rxLookup("echo").toFlowable());
  }

  /** Subscribes in three messages at once, and checks the local at the first signal of each. */
  private void assertKeepsLocals(Function<Scripted, Flowable<?>> source) {
    List<String> seen = new CopyOnWriteArrayList<>();
    ActorRef<Object> actor = system.spawn(Scripted::new);
    IntStream.range(0, 3)
        .<Script>mapToObj(
            request ->
                me -> {
                  Vertx.currentContext().putLocal(REQUEST, request);
                  source
                      .apply(me)
                      .materialize()
                      .firstOrError()
                      .doOnSuccess(signal -> seen.add(request + " saw " + currentRequest()))
                      .subscribe();
                })
        .forEach(actor::tell);

    until(() -> seen.size() == 3);
    assertThat(seen).containsExactlyInAnyOrder("0 saw 0", "1 saw 1", "2 saw 2");
    actor.release();
  }

  private static Integer currentRequest() {
    Context context = Vertx.currentContext();
    return context == null ? null : context.getLocal(REQUEST);
  }
}

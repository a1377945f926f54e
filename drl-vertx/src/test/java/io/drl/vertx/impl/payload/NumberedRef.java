package io.drl.vertx.impl.payload;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import java.util.function.Function;

/** Stands in a message for the reference at one place of an envelope's carried list. */
record NumberedRef<M>(int number) implements ActorRef<M> {
  static int indexOf(ActorRef<?> reference) {
    return ((NumberedRef<?>) reference).number;
  }

  @Override
  public void tell(M message) {
    throw new UnsupportedOperationException();
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request) {
    throw new UnsupportedOperationException();
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request, long timeoutMillis) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Future<StopCause> stopped() {
    throw new UnsupportedOperationException();
  }

  @Override
  public ActorRef<M> share() {
    throw new UnsupportedOperationException();
  }

  @Override
  public void release() {
    throw new UnsupportedOperationException();
  }

  @Override
  public String address() {
    return "#" + number;
  }
}

package io.drl.vertx.impl.runtime;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.protocol.Facts;
import io.drl.vertx.impl.protocol.Site;
import io.vertx.core.Future;

/**
 * Code outside any actor, as a DRL owner that never takes a snapshot. There is one for each loop,
 * where its answers arrive. Any thread may use its facts under the node's outside lock.
 */
final class Outside extends Owner implements Site {
  private final Addresses.Serials serials;
  private boolean closed;

  Outside(Loop loop, Address address) {
    super(loop, address, new Forward(loop));
    serials = loop.node.addresses.new Serials();
  }

  @Override
  public long node() {
    return loop.node.id;
  }

  @Override
  public long nextSerial() {
    return serials.next();
  }

  @Override
  public void post(Envelope envelope) {
    loop.node.post(envelope);
  }

  @Override
  public void unanswerable(Facts asker, long ask) {
    unanswerable(ask);
  }

  @Override
  void perform(Runnable step) {
    synchronized (loop.node.outsideLock) {
      step.run();
    }
  }

  @Override
  void track(Handle<?> handle) {
    loop.node.tripwires.set(handle, loop.node.options.isDebug() ? new Origin() : null);
  }

  @Override
  void deliver(App message) {
    Runnable completion;
    synchronized (loop.node.outsideLock) {
      completion = acceptAnswer(message);
    }
    completion.run();
  }

  @Override
  void control(Envelope envelope) {
    perform(() -> apply(envelope));
  }

  @Override
  void purge(NodeSet lost) {
    perform(() -> facts.purge(lost));
  }

  /** Whether the system has closed, and so released every outside reference. Needs the lock. */
  boolean isClosed() {
    return closed;
  }

  Future<Void> close() {
    perform(
        () -> {
          closed = true;
          facts.releaseAll(Integer.MAX_VALUE, refob -> false);
        });
    failAsks(target -> true, new NoReplyException(Ask.CLOSED));
    tellWatchers(StopCause.SHUTDOWN);
    return Future.succeededFuture();
  }

  /** The facts need their site before this object exists. */
  private record Forward(Loop loop) implements Site {
    @Override
    public long node() {
      return loop.outside.node();
    }

    @Override
    public long nextSerial() {
      return loop.outside.nextSerial();
    }

    @Override
    public void post(Envelope envelope) {
      loop.outside.post(envelope);
    }

    @Override
    public void unanswerable(Facts asker, long ask) {
      loop.outside.unanswerable(ask);
    }
  }
}

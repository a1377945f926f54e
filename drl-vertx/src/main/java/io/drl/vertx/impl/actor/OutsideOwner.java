package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.protocol.ProtocolContext;
import io.vertx.core.Future;

/**
 * Code outside any actor, as a DRL owner that never takes a snapshot. There is one for each loop,
 * where its answers arrive. Any thread may use its facts under the node's outside lock.
 */
public final class OutsideOwner extends RefobOwner {
  final ProtocolContext context;
  private boolean closed;

  private OutsideOwner(ActorLoop loop, Address address, ProtocolContext context) {
    super(loop, address, context);
    this.context = context;
  }

  static OutsideOwner on(ActorLoop loop, Address address) {
    return new OutsideOwner(loop, address, new AnyThread(loop));
  }

  /** A reference to a root on any node, which takes only its address. */
  public <M> ActorRef<M> refTo(Address root) {
    ActorRefImpl<M> ref = new ActorRefImpl<>(loop.node, root, 0);
    perform(() -> ref.bind(this, facts.activate(Refob.untracked(address(), root, 0))));
    return ref;
  }

  @Override
  public void perform(Runnable step) {
    synchronized (loop.node.outsideLock) {
      step.run();
    }
  }

  @Override
  void track(ActorRefImpl<?> ref) {
    ref.anchor();
  }

  @Override
  public boolean mayForget() {
    return true;
  }

  @Override
  public void release(OwnedRefob refob, long copies) {
    facts.releaseCopies(refob, copies);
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
    perform(() -> facts.apply(envelope));
  }

  @Override
  void purge(NodeSet lost) {
    perform(() -> facts.purge(lost));
  }

  /** Whether the system has closed, and so released every outside reference. Needs the lock. */
  boolean isClosed() {
    return closed;
  }

  public Future<Void> close() {
    perform(
        () -> {
          closed = true;
          facts.releaseAll(Integer.MAX_VALUE, refob -> false);
        });
    failAsks(target -> true, new NoReplyException(Ask.CLOSED));
    tellWatchers(StopCause.SHUTDOWN);
    return Future.succeededFuture();
  }

  /** Lets the rules run on any thread. Guarded by the outside lock. */
  private static final class AnyThread implements ProtocolContext {
    private final ActorLoop loop;
    private final Addresses.Serials serials;

    AnyThread(ActorLoop loop) {
      this.loop = loop;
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
    public void unanswerable(KnowledgeSet asker, long ask) {
      loop.outside.unanswerable(ask);
    }
  }
}

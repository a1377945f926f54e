package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.host.OutOfLine;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.Loop;
import io.drl.vertx.impl.protocol.ProtocolContext;
import io.vertx.core.Future;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Code outside any actor, as a DRL owner that never takes a snapshot. There is one for each loop,
 * where its answers arrive. Any thread may use its facts under the node's outside lock.
 */
public final class OutsideOwner extends RefobOwner {
  final ProtocolContext context;

  /** Set only in the holder of the node's keys: says why it keeps an actor. */
  public final @Nullable Function<Address, String> keyOf;

  private boolean closed;

  private OutsideOwner(
      ActorLoop loop,
      Address address,
      ProtocolContext context,
      @Nullable Function<Address, String> keyOf) {
    super(loop, address, context);
    this.context = context;
    this.keyOf = keyOf;
  }

  static OutsideOwner on(ActorLoop loop, Address address) {
    return new OutsideOwner(loop, address, new AnyThread(loop), null);
  }

  static OutsideOwner forKeys(ActorLoop loop, Address address, Function<Address, String> keyOf) {
    return new OutsideOwner(loop, address, new AnyThread(loop), keyOf);
  }

  /** Spawns an actor whose key this holds. */
  public <M> HeldKey spawnKeyed(
      SpawnOptions options, Function<Object, ActorVerticle<M>> factory, String key) {
    ActorRefImpl<M> ref = (ActorRefImpl<M>) Spawner.spawn(this, options, factory, key);
    return new HeldKey(facts, Objects.requireNonNull(ref.refob()));
  }

  /**
   * Gives an awake caller a copy of one of this owner's refobs, in one step.
   *
   * @param create makes the copy for an address, or returns null, and then so does this
   */
  public <M> @Nullable ActorRef<M> copyFor(
      RefobOwner caller, Function<Address, @Nullable Refob> create) {
    Optional<ActorRef<M>> copy =
        loop.node.inOneStep(
            caller instanceof ActorCell actor ? actor : null,
            true,
            () -> {
              Refob refob =
                  caller instanceof ActorCell actor && !actor.life.isAwake()
                      ? null
                      : create.apply(caller.address());
              if (refob == null) {
                return Optional.empty();
              }
              ActorRefImpl<M> ref = new ActorRefImpl<>(loop.node, refob.target());
              ref.activate(caller, refob);
              return Optional.of(ref);
            });
    return copy.orElse(null);
  }

  /** A reference to a root on any node, which takes only its address. The caller releases it. */
  public <M> ActorRef<M> refTo(Address root) {
    ActorRefImpl<M> ref = new ActorRefImpl<>(loop.node, root);
    perform(() -> ref.reach(this));
    return ref;
  }

  @Override
  public void perform(Runnable step) {
    synchronized (loop.node.outsideLock) {
      step.run();
    }
  }

  /** Runs a step with the facts to itself, and gives its result. */
  public <T> T call(Supplier<T> step) {
    return loop.node.inOneStep(null, true, step);
  }

  @Override
  void track(ActorRefImpl<?> ref) {
    if (keyOf == null) {
      Anchoring.track(ref);
    }
  }

  @Override
  public boolean mayForget() {
    return true;
  }

  @Override
  protected @Nullable Loop loop() {
    return null;
  }

  @Override
  public boolean isStopping() {
    return false;
  }

  @Override
  protected boolean needsSenders() {
    return false;
  }

  @Override
  public void settle() {
    // It is never idle, so nothing follows from a change.
  }

  @Override
  boolean deliver(App message) {
    Runnable completion;
    synchronized (loop.node.outsideLock) {
      if (!wants(message)) {
        deadLetter(message, Ask.OVER, null);
        return false;
      }
      completion = acceptAnswer(message);
    }
    OutOfLine.run(completion);
    return false;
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
          releaseAll();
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

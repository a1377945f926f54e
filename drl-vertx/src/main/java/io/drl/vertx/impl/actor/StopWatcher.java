package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.Contexts;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.lang.ref.WeakReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The watch behind one {@code stopped()} future. It lasts as long as the verticle that asked for
 * it, and for a reply reference as long as the ask. Thread-safe.
 */
final class StopWatcher implements Consumer<StopCause> {
  /** An actor that is collected together with the one that it watches still hears of that. */
  private static final long LINGER_MILLIS = 250;

  private final Node node;
  private final Address target;
  private final @Nullable KeyRef<?> key;

  /** The future, or a weak reference to it once only other code could want its outcome. */
  private @Nullable Promise<StopCause> strong;

  private @Nullable WeakReference<Promise<StopCause>> weak;
  private Runnable untie = () -> {};

  private StopWatcher(
      Node node, Address target, @Nullable KeyRef<?> key, Promise<StopCause> promise) {
    this.key = key;
    this.node = node;
    this.target = target;
    this.strong = promise;
  }

  /** The watch does not capture the handle, or the target could never be forgotten. */
  static Future<StopCause> watch(ActorRefImpl<?> ref) {
    Node node = ref.node;
    Address target = ref.target;
    long ask = ref.askId();
    Promise<StopCause> promise = node.host.promise();
    StopWatcher watcher = new StopWatcher(node, target, null, promise);
    watcher.tie(Contexts.whenUndeployed(node.host.vertx().getOrCreateContext(), watcher::abandon));
    if (target.node() == node.id) {
      ActorLoop loop = node.loops.of(target);
      loop.handOver(
          () -> {
            loop.watch(target, watcher);
            RefobOwner asker = ask == 0 ? null : loop.find(target);
            if (asker != null) {
              asker.whenAskEnds(ask, watcher::abandon);
            }
          });
    } else {
      node.remoting().watch(target, watcher);
      if (ref instanceof ReplyRef<?> reply && ref.owner() instanceof RefobOwner owner) {
        owner.perform(() -> reply.whenDone(watcher::abandon));
      }
    }
    return promise.future();
  }

  static Future<StopCause> watch(Node node, KeyRef<?> key) {
    Promise<StopCause> promise = node.host.promise();
    StopWatcher watcher = new StopWatcher(node, key.watchedAs(), key, promise);
    watcher.tie(Contexts.whenUndeployed(node.host.vertx().getOrCreateContext(), watcher::abandon));
    node.sharding.watches.add(key, watcher);
    return promise.future();
  }

  private synchronized void tie(Runnable untie) {
    this.untie = untie;
  }

  @Override
  public void accept(StopCause cause) {
    Promise<StopCause> promise;
    synchronized (this) {
      promise = weak == null ? strong : weak.get();
      strong = null;
      weak = null;
    }
    untie();
    if (promise != null) {
      Contexts.completeUnheld(() -> promise.tryComplete(cause));
    }
  }

  private void untie() {
    Runnable last;
    synchronized (this) {
      last = untie;
      untie = () -> {};
    }
    last.run();
  }

  private void abandon() {
    Contexts.guarded(() -> node.loops.get(0).executor.schedule(LINGER_MILLIS, this::weaken));
  }

  private void weaken() {
    untie();
    synchronized (this) {
      if (strong != null) {
        weak = node.refCleaner.weakly(strong, this::withdraw);
        strong = null;
      }
    }
  }

  private void withdraw() {
    if (key != null) {
      node.sharding.watches.remove(key, this);
      return;
    } else if (target.node() != node.id) {
      node.remoting().unwatch(target, this);
      return;
    }
    ActorLoop loop = node.loops.of(target);
    loop.submit(() -> loop.unwatch(target, this));
  }
}

package io.drl.vertx.impl.verticle;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StateStore;
import io.drl.vertx.impl.message.KeyedRef;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.payload.StateJson;
import io.vertx.core.Future;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The state of one {@code DurableActor}, with its version in the store. Owned by the actor's
 * thread.
 */
public final class DurableState<S> {

  private final StateStore store;
  private final Class<S> type;
  private final S initial;
  private volatile @Nullable S state;
  private long version;
  private int unconfirmed;
  private boolean readDuringSave;

  public DurableState(StateStore store, Class<S> type, S initial) {
    this.store = Objects.requireNonNull(store, "store");
    this.type = Objects.requireNonNull(type, "type");
    this.initial = Objects.requireNonNull(initial, "initial");
    StateJson.check(type);
  }

  public S state() {
    S current = state;
    if (current == null) {
      throw UsageLog.logged(
          new IllegalStateException(
              "state() was called before the state was loaded. Move the call from the constructor to start()."));
    }
    readDuringSave |= unconfirmed > 0;
    return current;
  }

  /** Asks the store, and fails if that throws. */
  public Future<StateStore.Stored> fetch(KeyedRef key) {
    return Future.succeededFuture().compose(begun -> store.load(key.type(), key.key()));
  }

  /** Takes what the store has given, or throws if that cannot be read. */
  public void loaded(StateStore.Stored stored, BiFunction<String, String, ActorRef<?>> keyRefs) {
    String json = stored.json();
    state = json == null ? initial : StateJson.read(json, type, keyRefs);
    version = stored.version();
  }

  /** The JSON of a state, or null for none. Throws if it cannot be stored. */
  public @Nullable String encode(@Nullable S next) {
    return next == null ? null : StateJson.write(next, type, StateStore.MAX_STATE_BYTES);
  }

  /** Has the store write the next version, and fails if that throws. */
  public Future<Void> write(KeyedRef key, @Nullable String json) {
    return Future.succeededFuture()
        .compose(
            begun -> store.save(key.type(), key.key(), new StateStore.Stored(version + 1, json)));
  }

  public void saving() {
    unconfirmed++;
  }

  /** Whether the actor has seen a state that a save which is under way will replace. */
  public boolean wasReadDuringSave() {
    return readDuringSave;
  }

  public void confirmed(@Nullable S next) {
    unconfirmed--;
    readDuringSave &= unconfirmed > 0;
    version++;
    state = next == null ? initial : next;
  }
}

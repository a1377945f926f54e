package io.drl.vertx;

import io.drl.vertx.impl.verticle.DurableState;
import io.vertx.core.Future;
import java.util.Objects;

/**
 * An actor of a {@linkplain ActorSystem#registerKeyedType keyed type} whose state survives crashes.
 * An answer that follows {@link #persist} is never lost, even if a split gives the key two actors.
 *
 * <p>The state is loaded before {@link #start}. While the store fails, that is tried again for as
 * long as any message waits. State that cannot be read fails those messages, and is never
 * overwritten.
 *
 * @param <M> the type of message that it takes
 * @param <S> its state: a record, which is stored as JSON. It may gain and lose components, and
 *     hold key references but no others.
 */
public abstract class DurableActor<M, S> extends Actor<M> {

  final DurableState<S> durable;

  /**
   * Makes a verticle that has yet to load its state.
   *
   * @param store the same data on every node
   * @param type the class of the state
   * @param initial the state of a key that has none in the store
   * @throws IllegalArgumentException if the class is no record, or has a component that cannot be
   *     stored
   */
  protected DurableActor(StateStore store, Class<S> type, S initial) {
    durable = new DurableState<>(store, type, initial);
  }

  /**
   * Gives the state that the store has last confirmed.
   *
   * @return the state, which must not be changed
   * @throws IllegalStateException before {@link #start}
   */
  protected final S state() {
    return durable.state();
  }

  /**
   * Saves a state. The next message waits for that, and so does a stop. Answer in a callback of the
   * result.
   *
   * <p>If the save fails, or its outcome is unknown, the asks of the current message fail with the
   * cause and this actor stops as {@link StopCause#FAILED}. The messages that wait go to a
   * successor, which loads again. The same goes for a state of more than {@link
   * StateStore#MAX_STATE_BYTES}, or with a value that cannot be stored, which is refused before
   * anything is written.
   *
   * <p>A state that may come from a {@link #state} which was read during an earlier save would undo
   * that save. It is refused: the result and the message's asks fail, and the actor goes on.
   *
   * @param next the new state, which must not be changed afterwards
   * @return completes when the store has confirmed it, and {@link #state} gives it
   */
  protected final Future<Void> persist(S next) {
    Objects.requireNonNull(next, "persist() needs a state. To remove it, call deleteState().");
    return actor("persist()").save(durable, next);
  }

  /**
   * Removes the state from the store, in the same way as {@link #persist} saves one.
   *
   * @return completes when the store has confirmed it, and {@link #state} gives the initial state
   */
  protected final Future<Void> deleteState() {
    return actor("deleteState()").save(durable, null);
  }
}

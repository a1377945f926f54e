package io.drl.vertx.impl.sharding;

import org.jspecify.annotations.Nullable;

/**
 * A message for a key, while it is on this node. Its life here ends with one call of {@link
 * #sendTo}, {@link #answer} or {@link #refuse}, or when an actor begins to handle it.
 */
public interface KeyedMessage {

  String type();

  String key();

  /** The node that has sent it here. */
  long sender();

  /** About how much heap it takes. The same each time. */
  long weight();

  /** Whether it is an ask whose time is up, or so nearly that its asker may think so. */
  boolean isExpired();

  /** Whether it only asks about the key's actor, and so starts none. */
  boolean isQuestion();

  /** Answers a question. The entity is null if the key has no actor. */
  void answer(@Nullable Entity<?> entity);

  /** It is about to wait here, and must keep the targets of its references alive. */
  void beginWaiting();

  /**
   * Takes it to the region of a node, which may be this one. It arrives in a later task, in order
   * with others for its key and with messages about shards.
   *
   * @param returned whether it is for {@link ShardRegion#returned}, or else for {@link
   *     ShardRegion#admit}
   */
  void sendTo(long node, boolean returned);

  /** Makes it a dead letter, and fails its ask as undelivered. */
  void refuse(String why, @Nullable Throwable cause);
}

package io.drl.vertx.impl.sharding;

import java.util.function.Function;

/**
 * How this node runs the actors of a keyed type.
 *
 * @param maxLive 0 for no limit
 * @param entities makes the entity for a key
 */
public record HostedType<M extends KeyedMessage>(
    long linger, int maxLive, Function<String, Entity<M>> entities) {}

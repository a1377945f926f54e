package io.drl.vertx.impl.sharding;

/**
 * One node's numbers, over all keyed types.
 *
 * @param shards how many it holds
 * @param moves how many it has given up for other nodes
 * @param waiting how many messages wait for a shard's holder, or for an actor to stop or start
 */
public record ShardStatistics(long shards, long moves, long waiting) {}

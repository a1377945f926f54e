package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.time.Scheduler;

/** What a {@link ShardRegion} needs of its node. Its callbacks are guarded like the region. */
public interface RegionContext {

  /** Its tasks run on the thread of the links, between their steps. */
  Scheduler scheduler();

  /** Called only from a task of the scheduler. */
  Membership membership();

  /** Sends to another node, once and in order. */
  void send(long node, ShardMessage message);

  /** Runs a task later, when each keyed message that has reached this node has been looked at. */
  void afterArrivals(Runnable task);

  /** Reports a mistake in the deployment, which nobody may be listening for. */
  void warn(String mistake);
}

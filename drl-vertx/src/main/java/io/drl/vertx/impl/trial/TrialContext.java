package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.time.Scheduler;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the trials of one node need of their surroundings. They have one thread, and call this on
 * it.
 */
public interface TrialContext {
  /** One of the node's event loops. */
  interface Loop {
    /** Runs a task on the loop, behind those submitted before. */
    void submit(Runnable task);

    /** Whether an address is this loop's. On the loop, like the next two. */
    boolean hosts(Address actor);

    /** The life of an actor of this loop, or null if it is not there. */
    @Nullable Life<?> lifeAt(Address actor);

    /** Lists the deferred refobs of the loop's actors, and then runs a task on the loop. */
    void listDeferred(Runnable then);
  }

  long node();

  Scheduler scheduler();

  /** Runs a task on the thread of the trials. For any thread. */
  void execute(Runnable task);

  /** The loop of an address of this node. */
  Loop loopOf(Address actor);

  /** Sends a message to another node, once and in order, unless either node is lost. */
  void send(long node, TrialMessage message);

  /**
   * Asks a node of wire format 2 for the snapshots of those actors that are idle. The answer must
   * come, on this thread.
   */
  void snapshots(long node, List<Address> actors, Consumer<List<Snapshot>> answer);
}

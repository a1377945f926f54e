package io.drl.vertx.micrometer;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.StopCause;
import io.drl.vertx.impl.system.TypeWatch;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Publishes an actor system's {@link DrlStatistics} as meters whose names begin with {@code drl}.
 * They are read when the registry asks, and cost nothing in between. Thread-safe.
 */
public final class DrlMetrics implements MeterBinder, AutoCloseable {
  private final ActorSystem system;
  private final Tags tags;
  private final List<Binding> bindings = new ArrayList<>();

  /**
   * Prepares the meters.
   *
   * @param system the system to measure
   * @param tags for every meter; they tell apart several systems in one registry
   */
  public DrlMetrics(ActorSystem system, Tag... tags) {
    this.system = Objects.requireNonNull(system, "system");
    this.tags = Tags.of(tags);
  }

  @Override
  public synchronized void bindTo(MeterRegistry registry) {
    Binding binding = new Binding(Objects.requireNonNull(registry, "registry"));
    binding.bindActors();
    binding.bindDetection();
    binding.bindJvmCollections();
    binding.bindCluster();
    bindings.add(binding);
  }

  /** Removes the meters from every registry, so that a new system's can take their place. */
  @Override
  public synchronized void close() {
    bindings.forEach(Binding::remove);
    bindings.clear();
  }

  /** The meters in one registry. */
  private final class Binding {
    private final MeterRegistry registry;
    private final List<Meter> meters = new ArrayList<>();
    private Runnable unwatch = () -> {};
    private boolean removed;

    Binding(MeterRegistry registry) {
      this.registry = registry;
    }

    void bindActors() {
      unwatch = TypeWatch.start(system, this::bindType);
      counter("drl.actors.spawned", "Actors made", null, DrlStatistics::getSpawned);
      for (StopCause cause : StopCause.values()) {
        // That one tells a watcher what it cannot know; no actor stops for it.
        if (cause != StopCause.UNKNOWN) {
          add(
              FunctionCounter.builder(
                      "drl.actors.stopped", system, it -> (double) it.statistics().getStops(cause))
                  .description("Actors that have stopped")
                  .tags(tags.and("cause", cause.name()))
                  .register(registry));
        }
      }
      counter(
          "drl.dead.letters",
          "Messages that no actor handled",
          null,
          DrlStatistics::getDeadLetters);
      counter(
          "drl.restarts", "Restarts of actors after a failure", null, DrlStatistics::getRestarts);
      counter(
          "drl.late.callbacks",
          "Callbacks that reached an idle or collected actor",
          null,
          DrlStatistics::getLateCallbacks);
      gauge("drl.keys", "Live actors that have a key", null, tags, DrlStatistics::getKeys);
      gauge("drl.shards", "Shards that this node holds", null, tags, DrlStatistics::getShards);
      counter(
          "drl.shards.moved",
          "Shards given up for other nodes",
          null,
          DrlStatistics::getShardMoves);
      gauge(
          "drl.keys.backlog",
          "Messages that wait for a shard or a keyed actor",
          null,
          tags,
          DrlStatistics::getKeyBacklog);
      gauge(
          "drl.mailbox.backlog",
          "Work that waits on the event loops",
          null,
          tags,
          DrlStatistics::getMailboxBacklog);
    }

    private void bindType(String type) {
      gauge(
          "drl.actors.live",
          "Live actors",
          null,
          tags.and("type", type),
          numbers -> numbers.getLiveByType().getOrDefault(type, 0L));
    }

    void bindDetection() {
      counter("drl.detection.snapshots", "Snapshots taken", null, DrlStatistics::getSnapshots);
      counter(
          "drl.detection.work",
          "Snapshots and references visited",
          null,
          DrlStatistics::getDetectionWork);
      counter(
          "drl.detection.refused",
          "Verdicts that were wrong; should be zero",
          null,
          DrlStatistics::getRefusedVerdicts);
      add(
          FunctionTimer.builder(
                  "drl.detection.delay",
                  system,
                  it -> it.statistics().getVerdicts(),
                  it -> (double) it.statistics().getDetectionDelayTotal(),
                  TimeUnit.MILLISECONDS)
              .description("From an actor's last snapshot to its verdict")
              .tags(tags)
              .register(registry));
    }

    void bindJvmCollections() {
      add(
          FunctionTimer.builder(
                  "drl.jvm.collections",
                  system,
                  it -> it.statistics().getJvmCollections(),
                  it -> (double) it.statistics().getJvmCollectionTime(),
                  TimeUnit.MILLISECONDS)
              .description("JVM collections that the library asked for, and their processor time")
              .tags(tags)
              .register(registry));
      counter(
          "drl.references.forgotten",
          "References that the JVM found unreachable",
          null,
          DrlStatistics::getForgottenReferences);
    }

    void bindCluster() {
      counter("drl.link.frames.sent", "Frames sent", null, DrlStatistics::getFramesSent);
      counter("drl.link.frames.received", "Frames read", null, DrlStatistics::getFramesReceived);
      counter(
          "drl.link.frames.malformed",
          "Frames dropped as unreadable",
          null,
          DrlStatistics::getMalformedFrames);
      counter(
          "drl.link.heartbeats",
          "Frames sent with no message",
          null,
          DrlStatistics::getHeartbeatsSent);
      counter(
          "drl.link.retransmissions", "Frames sent again", null, DrlStatistics::getRetransmissions);
      counter("drl.link.sent", "Size of the frames sent", "bytes", DrlStatistics::getBytesSent);
      gauge(
          "drl.link.backlog", "Not yet acknowledged", "bytes", tags, DrlStatistics::getLinkBacklog);
      counter(
          "drl.gossip.messages",
          "Messages to other aggregators",
          null,
          DrlStatistics::getGossipSent);
      counter(
          "drl.gossip.facts", "Facts in those messages", null, DrlStatistics::getGossipFactsSent);
      counter(
          "drl.nodes.lost", "Members that closed or were lost", null, DrlStatistics::getNodesLost);
    }

    private void counter(
        String name,
        String description,
        @Nullable String unit,
        ToLongFunction<DrlStatistics> number) {
      add(
          FunctionCounter.builder(name, system, it -> (double) number.applyAsLong(it.statistics()))
              .description(description)
              .baseUnit(unit)
              .tags(tags)
              .register(registry));
    }

    private void gauge(
        String name,
        String description,
        @Nullable String unit,
        Tags own,
        ToLongFunction<DrlStatistics> number) {
      add(
          Gauge.builder(name, system, it -> (double) number.applyAsLong(it.statistics()))
              .description(description)
              .baseUnit(unit)
              .tags(own)
              .register(registry));
    }

    private synchronized void add(Meter meter) {
      if (removed) {
        registry.remove(meter); // a first spawn raced with close()
      } else {
        meters.add(meter);
      }
    }

    synchronized void remove() {
      removed = true;
      unwatch.run();
      meters.forEach(registry::remove);
    }
  }
}

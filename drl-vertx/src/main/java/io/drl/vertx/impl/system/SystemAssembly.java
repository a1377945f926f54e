package io.drl.vertx.impl.system;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.collector.AggregatorVerticle;
import io.drl.vertx.impl.collector.FullCollection;
import io.drl.vertx.impl.collector.TrialDriver;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.directory.SoleDirectory;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.inspection.Inspection;
import io.drl.vertx.impl.inspection.SelfKeptWatch;
import io.drl.vertx.impl.keys.KeyTable;
import io.drl.vertx.impl.keys.WeakHolds;
import io.drl.vertx.impl.monitoring.FlightRecording;
import io.drl.vertx.impl.remote.ClusterRemoting;
import io.drl.vertx.impl.remote.Members;
import io.drl.vertx.impl.remote.SoleMember;
import io.drl.vertx.impl.services.ActorFactories;
import io.drl.vertx.impl.services.HoldupSearch;
import io.drl.vertx.impl.services.SpawnClient;
import io.drl.vertx.impl.services.SystemActor;
import io.drl.vertx.impl.services.SystemActorClient;
import io.vertx.core.Closeable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import org.jspecify.annotations.Nullable;

/** The parts of one actor system, and the order in which they open and close. Thread-safe. */
final class SystemAssembly {
  final Node node;
  final AggregatorVerticle aggregator;
  final Members cluster;
  final SpawnClient spawning;
  final ActorFactories factories = new ActorFactories();

  final KeyTable keys;
  final TrialDriver trials;
  final WeakHolds weakHolds;
  final SystemActor systemActor;
  final Inspection inspection;
  final SelfKeptWatch selfKept;
  private final ClosingSequence closing;
  private final Runnable whenClosed;
  private final Closeable closeHook = done -> closeWithVertx().onComplete(done);

  SystemAssembly(Host host, DrlOptions options, Runnable whenClosed) {
    this.whenClosed = whenClosed;
    node = new Node(host, options);
    aggregator = new AggregatorVerticle(node, this::gossip, this::close);
    trials = new TrialDriver(node, aggregator, new SystemActorClient(node)::snapshots);
    ClusterRemoting remoting =
        host.vertx().isClustered() ? new ClusterRemoting(node, aggregator, trials) : null;
    cluster = remoting != null ? remoting : new SoleMember(node.id, node.name());
    Directory directory = remoting != null ? remoting.directory : new SoleDirectory(node.id);
    spawning = new SpawnClient(node);
    keys = new KeyTable(node);
    weakHolds = new WeakHolds(node, keys, trials);
    node.connect(remoting, spawning, aggregator, weakHolds, new HoldupSearch(node)::explain);

    systemActor = new SystemActor(node, cluster, directory, factories, keys);
    inspection = new Inspection(node, new SystemActorClient(node)::inspect);
    selfKept = new SelfKeptWatch(node, inspection, keys);
    node.types.onHookAlarm(selfKept::alarm);
    closing = new ClosingSequence(node, systemActor);
  }

  private void gossip(long peer, Gossip message) {
    node.remoting().gossip(peer, message);
  }

  void open() {
    node.refCleaner.start(node.loops::releaseFoundFirst);
    aggregator.open();
    systemActor.open();
    cluster.open();
    Runnable endSampling = FlightRecording.sample(node.name(), this::statistics);
    node.state.closed().onComplete(ignored -> endSampling.run());
    if (!node.host.addCloseHook(closeHook)) {
      close();
    }
  }

  /**
   * Collects, gives up the weak holds that this has left without a keeper, and so on for some
   * rounds.
   */
  Future<Void> collectNow(int rounds) {
    Promise<Void> done = Promise.promise();
    node.state.whenClosing(done);
    FullCollection.run(node, aggregator)
        .compose(
            collected ->
                node.state.isStopping() ? Future.succeededFuture(false) : weakHolds.tryAll())
        .compose(
            freed -> freed && rounds > 1 ? collectNow(rounds - 1) : Future.<Void>succeededFuture())
        .onComplete(done::tryComplete, done::tryFail);
    return done.future();
  }

  DrlStatistics statistics() {
    return StatisticsWriter.read(node, aggregator.work(), cluster.totals());
  }

  /** Vert.x runs its close hooks first, and would then undeploy all verticles at once. */
  private Future<Void> closeWithVertx() {
    node.state.beginShutdown();
    Future<?> undeployed = node.host.undeployPlainVerticles(ActorVerticle.class);
    // Vert.x waits for a plain stop() however long it takes, but the actors do not.
    return closing.bounded(undeployed).eventually(this::close).eventually(() -> undeployed);
  }

  Future<Void> close() {
    if (node.state.beginClosing()) {
      weakHolds.close();
      closing
          .run()
          .eventually(selfKept::close)
          .eventually(cluster::close)
          .eventually(aggregator::close)
          .eventually(() -> node.loops.onEach(ActorLoop::close))
          .eventually(node.refCleaner::stop)
          .onComplete((ignored, failure) -> finishClosing(failure));
    }
    return node.state.closed();
  }

  private void finishClosing(@Nullable Throwable failure) {

    node.monitor.close();
    node.host.removeCloseHook(closeHook);
    whenClosed.run();
    node.state.endClosing(failure);
  }
}

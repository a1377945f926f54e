package io.drl.vertx.impl.verticle;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.message.FieldCheck;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What one node knows about one class of actor. Thread-safe. */
public final class ActorType {
  public final String name;
  public final long snapshotDelay;
  public final FieldCheck fields;
  public final SocketFields sockets;

  public final boolean extendsActor;

  /** Whether a late callback of one of these actors has been logged. */
  public final AtomicBoolean warnedOfLateCallback = new AtomicBoolean();

  public final HookAlarm hookAlarm;
  public final TurnCost cost = new TurnCost();

  public final boolean hidden;
  public final LongAdder spawned;
  public final LongAdder stopped;
  private final ActorTypes.Counts counts;

  /** Shared by every actor that is spawned with no options, and never changed. */
  private final DeploymentOptions plain;

  /** The same for the latest other class loader, which this must not keep. */
  private volatile WeakReference<DeploymentOptions> plainElsewhere = new WeakReference<>(null);

  ActorType(Class<?> type, long snapshotDelay, boolean hidden, ActorTypes.Counts counts) {
    spawned = counts.spawned();
    stopped = counts.stopped();
    this.counts = counts;
    hookAlarm = new HookAlarm(counts);
    this.name = type.getName();
    this.snapshotDelay = snapshotDelay;
    this.hidden = hidden;
    fields = new FieldCheck(type, ActorVerticle.class);
    extendsActor = Actor.class.isAssignableFrom(type);
    sockets = extendsActor ? SocketFields.of(type) : SocketFields.NONE;
    plain = new DeploymentOptions().setClassLoader(type.getClassLoader());
  }

  /** The type of one of the library's own roots, which no statistic counts. */
  public static ActorType hidden(Class<?> type) {
    return new ActorType(type, 1, true, new ActorTypes.Counts());
  }

  public long live() {
    return counts.live();
  }

  private DeploymentOptions plain(@Nullable ClassLoader loader) {
    if (loader == null || loader == plain.getClassLoader()) {
      return plain;
    }
    DeploymentOptions known = plainElsewhere.get();
    if (known == null || known.getClassLoader() != loader) {
      known = new DeploymentOptions().setClassLoader(loader);
      plainElsewhere = new WeakReference<>(known);
    }
    return known;
  }

  public DeploymentOptions deployment(
      Vertx vertx, @Nullable SpawnOptions options, @Nullable ClassLoader loader) {
    DeploymentOptions plain = plain(loader);
    if (options == null) {
      return plain;
    }
    ThreadingModel model = options.getThreadingModel();
    JsonObject config = options.getConfig();
    if (model == ThreadingModel.EVENT_LOOP && config == null) {
      return plain;
    }
    if (model == ThreadingModel.VIRTUAL_THREAD) {
      Host.requireVirtualThreads(vertx);
    }
    return new DeploymentOptions()
        .setClassLoader(plain.getClassLoader())
        .setThreadingModel(model)
        .setConfig(config == null ? null : config.copy());
  }
}

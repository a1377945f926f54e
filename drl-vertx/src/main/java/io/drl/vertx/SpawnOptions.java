package io.drl.vertx;

import io.drl.vertx.impl.config.OptionReader;
import io.drl.vertx.impl.config.Setting;
import io.vertx.codegen.annotations.DataObject;
import io.vertx.core.ThreadingModel;
import io.vertx.core.json.JsonObject;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where and how a new actor runs. Not thread-safe, but any number of spawns may read one. */
@DataObject
public final class SpawnOptions {
  private static final long DEFAULT_RESTART_BACKOFF = 10;
  private static final long DEFAULT_MAX_RESTART_BACKOFF = 1_000;
  private static final int DEFAULT_MAX_RESTARTS = 10;
  private static final List<ThreadingModel> THREADING_MODELS =
      List.of(ThreadingModel.EVENT_LOOP, ThreadingModel.WORKER, ThreadingModel.VIRTUAL_THREAD);

  private Placement placement = Placement.AUTO;
  private ThreadingModel threadingModel = ThreadingModel.EVENT_LOOP;
  private @Nullable JsonObject config;
  private FailurePolicy onFailure = FailurePolicy.RESUME;
  private int mailboxCapacity;
  private long restartBackoff = DEFAULT_RESTART_BACKOFF;
  private long maxRestartBackoff = DEFAULT_MAX_RESTART_BACKOFF;
  private int maxRestarts = DEFAULT_MAX_RESTARTS;

  /** Makes the default options. */
  public SpawnOptions() {}

  /** Makes a copy, with a copy of the config. */
  public SpawnOptions(SpawnOptions other) {
    placement = other.placement;
    threadingModel = other.threadingModel;
    onFailure = other.onFailure;
    mailboxCapacity = other.mailboxCapacity;
    restartBackoff = other.restartBackoff;
    maxRestartBackoff = other.maxRestartBackoff;
    maxRestarts = other.maxRestarts;
    config = other.config == null ? null : other.config.copy();
  }

  /**
   * Reads options from JSON, as leniently as {@link DrlOptions#DrlOptions(JsonObject)} does.
   *
   * @throws IllegalArgumentException for an unknown key or a bad value, naming it and what is
   *     allowed
   */
  public SpawnOptions(JsonObject json) {
    new OptionReader()
        .on("placement", setting -> placement = setting.oneOf(EnumSet.allOf(Placement.class)))
        .on("threadingModel", setting -> threadingModel = setting.oneOf(THREADING_MODELS))
        .on("config", setting -> config = setting.object().copy())
        .on("onFailure", setting -> onFailure = setting.oneOf(EnumSet.allOf(FailurePolicy.class)))
        .on("mailboxCapacity", setting -> mailboxCapacity = setting.messages())
        .on("restartBackoff", setting -> restartBackoff = setting.millis(1))
        .on("maxRestartBackoff", setting -> maxRestartBackoff = setting.millis(1))
        .on("maxRestarts", setting -> maxRestarts = setting.restarts())
        .read(json);
  }

  /** Returns these options in the form that {@link #SpawnOptions(JsonObject)} reads. */
  public JsonObject toJson() {
    JsonObject json =
        new JsonObject()
            .put("placement", Setting.nameOf(placement))
            .put("threadingModel", Setting.nameOf(threadingModel));
    if (onFailure != FailurePolicy.RESUME) {
      json.put("onFailure", Setting.nameOf(onFailure));
    }
    if (mailboxCapacity != 0) {
      json.put("mailboxCapacity", mailboxCapacity);
    }
    if (restartBackoff != DEFAULT_RESTART_BACKOFF) {
      json.put("restartBackoff", restartBackoff);
    }
    if (maxRestartBackoff != DEFAULT_MAX_RESTART_BACKOFF) {
      json.put("maxRestartBackoff", maxRestartBackoff);
    }
    if (maxRestarts != DEFAULT_MAX_RESTARTS) {
      json.put("maxRestarts", maxRestarts);
    }
    return config == null ? json : json.put("config", config.copy());
  }

  /** Returns which event loop the actor runs on. */
  public Placement getPlacement() {
    return placement;
  }

  /** Sets which event loop the actor runs on. Default: {@link Placement#AUTO}. */
  public SpawnOptions setPlacement(Placement placement) {
    this.placement = Setting.required("placement", placement);
    return this;
  }

  /** Returns the kind of thread that runs the actor. */
  public ThreadingModel getThreadingModel() {
    return threadingModel;
  }

  /**
   * Sets the kind of thread that runs the actor: an event loop (the default), a worker or, from
   * Java 21, a virtual thread. {@code EXTERNAL} is refused.
   */
  public SpawnOptions setThreadingModel(ThreadingModel threadingModel) {
    this.threadingModel =
        new Setting("threadingModel", Setting.required("threadingModel", threadingModel))
            .oneOf(THREADING_MODELS);
    return this;
  }

  /** Returns what the actor gets from {@code config()}, or null if that is empty. */
  public @Nullable JsonObject getConfig() {
    return config;
  }

  /** Sets what the actor gets from {@code config()}. Default: null, for an empty object. */
  public SpawnOptions setConfig(@Nullable JsonObject config) {
    this.config = config;
    return this;
  }

  /** Returns what becomes of the actor when it fails on a message. */
  public FailurePolicy getOnFailure() {
    return onFailure;
  }

  /**
   * Sets what becomes of the actor when it fails on a message. Default: {@link
   * FailurePolicy#RESUME}.
   */
  public SpawnOptions setOnFailure(FailurePolicy onFailure) {
    this.onFailure = Setting.required("onFailure", onFailure);
    return this;
  }

  /** Returns how many milliseconds the first restart waits. */
  public long getRestartBackoff() {
    return restartBackoff;
  }

  /**
   * Sets how many milliseconds the first restart waits. Each further one within a minute waits
   * twice as long as the last. Default: 10.
   */
  public SpawnOptions setRestartBackoff(long restartBackoff) {
    this.restartBackoff = new Setting("restartBackoff", restartBackoff).millis(1);
    return this;
  }

  /** Returns the milliseconds at which the wait before a restart stops growing. */
  public long getMaxRestartBackoff() {
    return maxRestartBackoff;
  }

  /**
   * Sets the milliseconds at which the wait before a restart stops growing. A longer {@code
   * restartBackoff} stands, and does not grow. Default: 1,000.
   */
  public SpawnOptions setMaxRestartBackoff(long maxRestartBackoff) {
    this.maxRestartBackoff = new Setting("maxRestartBackoff", maxRestartBackoff).millis(1);
    return this;
  }

  /** Returns how many restarts the actor may have within a minute. */
  public int getMaxRestarts() {
    return maxRestarts;
  }

  /**
   * Sets how many restarts the actor may have within a minute, of which each back-off takes at most
   * a second. At a further failure it stops. Default: 10.
   */
  public SpawnOptions setMaxRestarts(int maxRestarts) {
    this.maxRestarts = new Setting("maxRestarts", maxRestarts).restarts();
    return this;
  }

  /** Returns how many messages may wait for the actor, or 0 for any number. */
  public int getMailboxCapacity() {
    return mailboxCapacity;
  }

  /**
   * Sets how many messages may wait for the actor. A further one is a dead letter, and its ask
   * fails at once. Answers and notices always get in. Default: 0, for no limit.
   */
  public SpawnOptions setMailboxCapacity(int mailboxCapacity) {
    this.mailboxCapacity = new Setting("mailboxCapacity", mailboxCapacity).messages();
    return this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SpawnOptions options
        && placement == options.placement
        && threadingModel == options.threadingModel
        && onFailure == options.onFailure
        && mailboxCapacity == options.mailboxCapacity
        && restartBackoff == options.restartBackoff
        && maxRestartBackoff == options.maxRestartBackoff
        && maxRestarts == options.maxRestarts
        && Objects.equals(config, options.config);
  }

  // JsonObject.equals takes 1 and 1L as equal but its hashCode does not, so the config stays out.
  @Override
  public int hashCode() {
    return Objects.hash(
        placement,
        threadingModel,
        onFailure,
        mailboxCapacity,
        restartBackoff,
        maxRestartBackoff,
        maxRestarts);
  }

  @Override
  public String toString() {
    return toJson().encode();
  }
}

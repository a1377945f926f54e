package io.drl.vertx;

import io.drl.vertx.impl.config.OptionReader;
import io.drl.vertx.impl.config.Setting;
import io.vertx.codegen.annotations.DataObject;
import io.vertx.codegen.annotations.GenIgnore;
import io.vertx.core.json.JsonObject;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How one node runs the actors of a keyed type. Not thread-safe. */
@DataObject
public final class KeyOptions {

  private static final long DEFAULT_STORE_TIMEOUT = 30_000;

  private @Nullable Long linger;
  private int maxLive;
  private long storeTimeout = DEFAULT_STORE_TIMEOUT;
  private SpawnOptions spawnOptions = new SpawnOptions();

  /** Makes the default options. */
  public KeyOptions() {}

  /** Makes a copy, with a copy of the spawn options. */
  public KeyOptions(KeyOptions other) {
    linger = other.linger;
    maxLive = other.maxLive;
    storeTimeout = other.storeTimeout;
    spawnOptions = new SpawnOptions(other.spawnOptions);
  }

  /**
   * Reads options from JSON, as leniently as {@link DrlOptions#DrlOptions(JsonObject)} does.
   *
   * @throws IllegalArgumentException for an unknown key or a bad value, naming it and what is
   *     allowed
   */
  public KeyOptions(JsonObject json) {
    new OptionReader()
        .on("linger", setting -> linger = setting.millis(0))
        .on("maxLive", setting -> maxLive = setting.actors())
        .on("storeTimeout", setting -> storeTimeout = setting.millis(1))
        .on("spawnOptions", setting -> spawnOptions = new SpawnOptions(setting.object()))
        .read(json);
  }

  /** Returns these options in the form that {@link #KeyOptions(JsonObject)} reads. */
  public JsonObject toJson() {
    JsonObject json = linger == null ? new JsonObject() : JsonObject.of("linger", linger);
    if (storeTimeout != DEFAULT_STORE_TIMEOUT) {
      json.put("storeTimeout", storeTimeout);
    }
    return json.put("maxLive", maxLive).put("spawnOptions", spawnOptions.toJson());
  }

  /**
   * Returns how many milliseconds an unused actor stays, or null for the system's {@code
   * keyLinger}.
   */
  @GenIgnore
  public @Nullable Long getLinger() {
    return linger;
  }

  /**
   * Sets for how many milliseconds an actor stays after its last message. Ticks do not count.
   * Default: the system's {@code keyLinger}.
   */
  public KeyOptions setLinger(long linger) {
    this.linger = new Setting("linger", linger).millis(0);
    return this;
  }

  /** Returns how many actors of the type this node keeps, or 0 for any number. */
  public int getMaxLive() {
    return maxLive;
  }

  /**
   * Sets how many actors of the type this node keeps. Above that, the idle ones that are longest
   * unused stop before they have lingered. No message is refused for it. Default: 0, for no limit.
   */
  public KeyOptions setMaxLive(int maxLive) {
    this.maxLive = new Setting("maxLive", maxLive).actors();
    return this;
  }

  /** Returns how many milliseconds a {@link DurableActor} waits for one answer of its store. */
  public long getStoreTimeout() {
    return storeTimeout;
  }

  /**
   * Sets how many milliseconds a {@link DurableActor} waits for one load or save, which then counts
   * as failed. Default: 30,000.
   */
  public KeyOptions setStoreTimeout(long storeTimeout) {
    this.storeTimeout = new Setting("storeTimeout", storeTimeout).millis(1);
    return this;
  }

  /** Returns the options of each actor. */
  public SpawnOptions getSpawnOptions() {
    return spawnOptions;
  }

  /**
   * Sets the threading model, config, failure policy and mailbox capacity of each actor. Their
   * placement has no effect, since keys are spread over all event loops.
   */
  public KeyOptions setSpawnOptions(SpawnOptions spawnOptions) {
    this.spawnOptions = Setting.required("spawnOptions", spawnOptions);
    return this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyOptions options
        && Objects.equals(linger, options.linger)
        && maxLive == options.maxLive
        && storeTimeout == options.storeTimeout
        && spawnOptions.equals(options.spawnOptions);
  }

  @Override
  public int hashCode() {
    return Objects.hash(linger, maxLive, storeTimeout, spawnOptions);
  }

  @Override
  public String toString() {
    return toJson().encode();
  }
}

package io.drl.vertx.impl.directory;

/** Names one keyed actor in the cluster. */
public record Key(String type, String key) {
  private static final String PREFIX = "__drl.key:";

  /** Whether a name in the cluster's map stands for a key. */
  public static boolean isName(String name) {
    return name.startsWith(PREFIX);
  }

  /** The key of a name from {@link #toName}. */
  public static Key ofName(String name) {
    int colon = name.indexOf(':', PREFIX.length());
    int end = colon + 1 + Integer.parseInt(name, PREFIX.length(), colon, 10);
    return new Key(name.substring(colon + 1, end), name.substring(end));
  }

  /** Its entry in the cluster's map of names. This is part of the wire format. */
  public String toName() {
    return PREFIX + type.length() + ":" + type + key;
  }

  @Override
  public String toString() {
    return "the key '%s' of the type '%s'".formatted(key, type);
  }
}

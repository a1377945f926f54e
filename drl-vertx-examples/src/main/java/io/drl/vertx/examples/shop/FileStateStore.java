package io.drl.vertx.examples.shop;

import io.drl.vertx.StaleStateException;
import io.drl.vertx.StateStore;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One file for each key, which has its version and its state. A file without a version is a cart of
 * an earlier shop, and counts as version 1. Several JVMs can share the folder.
 */
record FileStateStore(Vertx vertx, Path folder) implements StateStore {

  private static final Pattern VERSIONED =
      Pattern.compile("\\{\"version\":([0-9]{1,18}),\"state\":(.*)}\\s*", Pattern.DOTALL);

  /** A lock on a file keeps other processes out, but not other threads. */
  private static final List<Object> LOCKS = Stream.generate(Object::new).limit(64).toList();

  @Override
  public Future<Stored> load(String type, String key) {
    return vertx.executeBlocking(() -> read(file(type, key)), false);
  }

  @Override
  public Future<Void> save(String type, String key, Stored next) {
    return vertx.executeBlocking(() -> saveLocked(type, key, next), false).mapEmpty();
  }

  private Path saveLocked(String type, String key, Stored next) throws IOException {
    Path file = file(type, key);
    int number = Math.floorMod(key.hashCode(), LOCKS.size());
    Path lockFile =
        Files.createDirectories(folder.resolve(".locks")).resolve(String.valueOf(number));
    synchronized (LOCKS.get(number)) {
      try (FileChannel channel =
          FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock(); // until the channel closes
        if (read(file).version() != next.version() - 1) {
          throw new StaleStateException(type, key, next.version());
        }
        return FileStore.replace(
            file, "{\"version\":" + next.version() + ",\"state\":" + next.json() + "}\n");
      }
    }
  }

  private static Stored read(Path file) throws IOException {
    String text;
    try {
      text = Files.readString(file);
    } catch (NoSuchFileException e) {
      return new Stored(0, null);
    }
    Matcher parts = VERSIONED.matcher(text);
    if (parts.matches()) {
      return new Stored(
          Long.parseLong(parts.group(1)), parts.group(2).equals("null") ? null : parts.group(2));
    } else if (text.contains("\"version\"")
        && text.contains("\"state\"")
        && !text.strip().startsWith("{\"items\"")) {
      throw new IOException(
          file + " has been reformatted. It must begin with {\"version\":N,\"state\":");
    }
    return new Stored(1, text);
  }

  private Path file(String type, String key) {
    return folder.resolve(fileName(type)).resolve(fileName(key) + ".json");
  }

  /** Any other text than an id is hashed, since it may be too long or unsafe as a name. */
  private static String fileName(String text) {
    try {
      return Id.isValid(text)
          ? text
          : "_"
              + HexFormat.of()
                  .formatHex(
                      MessageDigest.getInstance("SHA-256")
                          .digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256.", e);
    }
  }
}

package io.drl.vertx.examples.shop;

import io.drl.vertx.StateStore;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One file for each document. */
record FileStore(Vertx vertx, Path folder) implements Store {

  @Override
  public Future<JsonObject> load(String kind, Id id) {
    return vertx.executeBlocking(() -> read(file(kind, id)), false);
  }

  @Override
  public Future<Void> save(String kind, Id id, JsonObject document) {
    String text = document.encode();
    return vertx.executeBlocking(() -> replace(file(kind, id), text), false).mapEmpty();
  }

  @Override
  public StateStore carts() {
    return new FileStateStore(vertx, folder);
  }

  private Path file(String kind, Id id) {
    return folder.resolve(kind).resolve(id.text() + ".json");
  }

  private static JsonObject read(Path file) throws IOException {
    try {
      return new JsonObject(Files.readString(file));
    } catch (NoSuchFileException e) {
      return new JsonObject();
    }
  }

  /** Replaces a file wholly or not at all, and returns when that would survive a power cut. */
  static Path replace(Path file, String text) throws IOException {
    Path folder = Objects.requireNonNull(file.getParent());
    if (!Files.isDirectory(folder)) {
      sync(Files.createDirectories(folder).toAbsolutePath().getParent());
    }
    Path draft = Files.createTempFile(folder, null, null);
    try {
      Files.writeString(draft, text, StandardOpenOption.SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
    sync(folder);
    return file;
  }

  private static void sync(@Nullable Path folder) throws IOException {
    if (folder != null && File.separatorChar == '/') { // Windows cannot open a folder
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      }
    }
  }
}

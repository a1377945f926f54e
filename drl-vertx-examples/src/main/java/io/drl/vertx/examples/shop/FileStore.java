package io.drl.vertx.examples.shop;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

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

  private static Path replace(Path file, String text) throws IOException {
    Path draft = Files.createTempFile(Files.createDirectories(file.getParent()), null, null);
    try {
      Files.writeString(draft, text, StandardOpenOption.DSYNC);
      return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}

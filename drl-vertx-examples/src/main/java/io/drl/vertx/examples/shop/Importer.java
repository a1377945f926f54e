package io.drl.vertx.examples.shop;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.json.JsonObject;
import io.vertx.core.parsetools.RecordParser;

/** Saves a product for each line of the form {@code id,cents}. It is collected after the last. */
final class Importer extends Actor<Buffer> {
  static final String PRODUCT = "product";

  private final Store store;
  private int lineNumber;

  private Importer(Store store) {
    this.store = store;
  }

  /** Reads the file no faster than the store takes it, and fails at the first bad line. */
  static Future<Void> importFile(Vertx vertx, String path, Store store) {
    SpawnOptions options = new SpawnOptions().setOnFailure(FailurePolicy.STOP);
    ActorRef<Buffer> importer = ActorSystem.of(vertx).spawn(options, () -> new Importer(store));
    return vertx
        .fileSystem()
        .open(path, new OpenOptions().setWrite(false).setCreate(false))
        .compose(
            file ->
                RecordParser.newDelimited("\n", file)
                    .pipeTo(importer.writeStream())
                    .eventually(file::close));
  }

  @Override
  protected void receive(Buffer buffer) {
    lineNumber++;
    String line = buffer.toString().strip();
    if (line.isEmpty()) {
      return;
    }
    String[] fields = line.split(",", -1);
    if (fields.length != 2 || !Id.isValid(fields[0]) || !fields[1].matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException(
          "Line %d of the catalogue must be like 'tea,390', but is '%s'."
              .formatted(lineNumber, line));
    }
    finishFirst(
        store.save(
            PRODUCT, new Id(fields[0]), JsonObject.of("price", Integer.parseInt(fields[1]))));
  }
}

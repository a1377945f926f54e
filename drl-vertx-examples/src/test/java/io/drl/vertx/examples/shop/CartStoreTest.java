package io.drl.vertx.examples.shop;

import io.drl.vertx.StateStore;
import io.drl.vertx.testing.StateStoreContract;
import io.vertx.core.Vertx;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** The store of the carts: files, or PostgreSQL when .ci/postgres runs this. */
class CartStoreTest extends StateStoreContract {

  @TempDir Path folder;

  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Override
  protected StateStore store() {
    return Store.open(vertx, TestStore.location(folder)).await().carts();
  }
}

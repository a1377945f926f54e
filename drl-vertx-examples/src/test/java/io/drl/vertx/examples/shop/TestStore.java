package io.drl.vertx.examples.shop;

import java.nio.file.Path;
import java.util.Objects;

/** Where the tests keep their data. */
final class TestStore {
  private TestStore() {}

  /** The database that .ci/postgres has started, or else the folder. */
  static String location(Path folder) {
    return Objects.requireNonNullElse(System.getenv("SHOP_TEST_DATABASE"), folder.toString());
  }
}

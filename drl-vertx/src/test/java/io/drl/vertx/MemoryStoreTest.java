package io.drl.vertx;

import io.drl.vertx.testing.StateStoreContract;

class MemoryStoreTest extends StateStoreContract {

  private final StateStore store = StateStore.inMemory();

  @Override
  protected StateStore store() {
    return store;
  }
}

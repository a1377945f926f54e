package io.drl.vertx.graph;

/** The ledger's entry for one call whose result is awaited. No record, since no two are equal. */
final class Call {
  private final String method;
  private final Instance caller;

  Call(String method, Instance caller) {
    this.method = method;
    this.caller = caller;
  }

  @Override
  public String toString() {
    return "A " + method + " of " + caller;
  }
}

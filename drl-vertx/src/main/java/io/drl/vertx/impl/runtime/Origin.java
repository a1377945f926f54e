package io.drl.vertx.impl.runtime;

/** Where an outside reference or a hold was made, recorded under the {@code debug} option. */
final class Origin extends Exception {
  private static final long serialVersionUID = 1L;
}

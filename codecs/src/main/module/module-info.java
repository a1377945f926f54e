/** The wire records of drl-vertx and their event-bus codecs, for drl-vertx alone. */
@SuppressWarnings("module") // io.drl.vertx is compiled later
module io.drl.vertx.codecs {
  requires transitive io.vertx.core;
  requires static org.jspecify;
  requires static io.vertx.codegen.api;

  exports io.drl.vertx.codecs to
      io.drl.vertx;
}

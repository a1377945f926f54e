/**
 * Undeploys verticles that can never get another message.
 *
 * <p>A module whose messages carry references opens their packages to this one.
 */
module io.drl.vertx {
  requires transitive io.vertx.core;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.cbor;
  requires io.drl.vertx.codecs;
  requires io.netty.buffer;
  requires io.netty.common;
  requires io.netty.transport;

  // Without these the pacer knows less of the JVM, and asks it for less.
  requires static java.management;
  requires static jdk.management;

  // Annotations.
  requires static io.vertx.codegen.api;
  requires static org.jspecify;

  // Integrations, which work once the application requires them too.
  requires static io.reactivex.rxjava3;
  requires static io.vertx.sql.client;
  requires static io.vertx.testing.junit5;
  requires static io.vertx.web;
  requires static jdk.jfr;
  requires static micrometer.core;
  requires static org.junit.jupiter.api;
  requires static org.reactivestreams;
  requires static vertx.rx.gen;
  requires static vertx.rx.java3;
  requires static vertx.rx.java3.gen;

  exports io.drl.vertx;
  exports io.drl.vertx.inspector;
  exports io.drl.vertx.micrometer;
  exports io.drl.vertx.rxjava3;
  exports io.drl.vertx.sql;
  exports io.drl.vertx.testing;
}

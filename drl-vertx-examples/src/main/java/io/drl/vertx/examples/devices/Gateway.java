package io.drl.vertx.examples.devices;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.StateStore;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import java.util.Map;

/** One node: its actor system, and its server for the devices' WebSockets. */
record Gateway(Vertx vertx, ActorSystem system, int port) {

  static final String HOST = "127.0.0.1";

  /** What all nodes share. */
  record Backend(StateStore store, String alertUrl, Map<String, Double> display) {}

  /** A device connects to {@code /BUILDING/NAME}. */
  static Gateway start(Vertx vertx, String name, Backend backend) {
    ActorSystem system = ActorSystem.create(vertx, new DrlOptions().setNodeName(name));
    KeyOptions options = new KeyOptions().setLinger(1_000);
    system
        .registerMessageType(Device.Message.class)
        .registerMessageType(Building.Message.class)
        .registerKeyedType(
            Device.TYPE,
            new KeyOptions().setLinger(Device.SILENCE.toMillis() + 1_000),
            id ->
                new Device(
                    backend.store,
                    id,
                    system.keyRef(Building.TYPE, id.split("/", -1)[0]),
                    backend.alertUrl))
        .registerKeyedType(
            Building.TYPE, options, building -> new Building(backend.store, building))
        .registerKeyedType(Dashboard.TYPE, options, any -> new Dashboard(backend.display));
    HttpServer server =
        vertx
            .createHttpServer()
            .webSocketHandler(
                socket ->
                    system.spawn(
                        () ->
                            new Session(
                                socket, system.keyRef(Device.TYPE, socket.path().substring(1)))))
            .listen(0, HOST)
            .await();
    return new Gateway(vertx, system, server.actualPort());
  }
}

package io.drl.vertx.cluster;

import com.hazelcast.config.Config;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxBuilder;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.spi.cluster.ClusterManager;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.UUID;

/**
 * A Hazelcast cluster that never leaves the loopback interface, and contacts only its own members.
 *
 * @param seedPort where the first member listens, which must outlive the others
 * @param timeoutSeconds how long Hazelcast lets a member be silent
 */
record Loopback(String name, int seedPort, int timeoutSeconds) {
  private static final String HOST = "127.0.0.1";

  static Loopback create(int timeoutSeconds) {
    return new Loopback(UUID.randomUUID().toString(), freePort(), timeoutSeconds);
  }

  static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A cluster manager that listens on the port. */
  HazelcastClusterManager manager(int port) {
    Config config =
        HazelcastSettings.confined(name, HOST, port, List.of(HOST + ":" + seedPort), timeoutSeconds)
            .setProperty("hazelcast.logging.type", "none")
            .setProperty("hazelcast.merge.first.run.delay.seconds", "1")
            .setProperty("hazelcast.merge.next.run.delay.seconds", "1");
    return new HazelcastClusterManager(config);
  }

  static Future<Vertx> start(HazelcastClusterManager manager, EventBusOptions bus) {
    return start(Vertx.builder(), manager, bus);
  }

  static Future<Vertx> start(VertxBuilder builder, ClusterManager manager, EventBusOptions bus) {
    return builder
        .with(new VertxOptions().setEventLoopPoolSize(2).setEventBusOptions(bus.setHost(HOST)))
        .withClusterManager(manager)
        .buildClustered();
  }
}

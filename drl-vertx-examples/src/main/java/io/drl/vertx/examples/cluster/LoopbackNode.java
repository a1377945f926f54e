package io.drl.vertx.examples.cluster;

import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.spi.cluster.hazelcast.ConfigUtil;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** One JVM of a Hazelcast cluster that never leaves the loopback interface. */
public final class LoopbackNode {
  private static final String HOST = "127.0.0.1";

  private LoopbackNode() {}

  /** Runs a node until its standard input ends, as it does when the first JVM exits or dies. */
  public static void main(String[] args) throws IOException {
    Vertx vertx = join(args[0], 0, Integer.parseInt(args[1]));
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } finally {
      vertx.close().await();
    }
  }

  /** Starts {@link #main} in a new JVM. */
  static Process launch(String name, int firstPort) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            LoopbackNode.class.getName(),
            name,
            String.valueOf(firstPort))
        .redirectOutput(ProcessBuilder.Redirect.INHERIT)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  /**
   * Makes this JVM a node that can run relays.
   *
   * @param port where it listens, or 0 for any free port
   * @param firstPort where the first node listens
   */
  static Vertx join(String name, int port, int firstPort) {
    Vertx vertx = member(port, firstPort);
    ActorSystem.create(vertx, new DrlOptions().setNodeName(name))
        .registerMessageType(Relay.Command.class)
        .registerActorType(Relay.TYPE, Relay::new);
    return vertx;
  }

  /** Starts a clustered Vert.x instance, with the ports as for {@link #join}. */
  public static Vertx member(int port, int firstPort) {
    VertxOptions options = new VertxOptions();
    options.getEventBusOptions().setHost(HOST);
    return Vertx.builder()
        .with(options)
        .withClusterManager(new HazelcastClusterManager(hazelcast(port, firstPort)))
        .buildClustered()
        .await();
  }

  private static Config hazelcast(int port, int firstPort) {
    System.setProperty("hazelcast.logging.type", "none");
    Config config = ConfigUtil.loadConfig().setClusterName("ring-" + firstPort);
    config
        .setProperty("hazelcast.logging.type", "none")
        .setProperty("hazelcast.socket.bind.any", "false")
        .setProperty("hazelcast.phone.home.enabled", "false")
        .setProperty("hazelcast.wait.seconds.before.join", "0")
        .setProperty("hazelcast.partition.count", "7");
    config.getNetworkConfig().setPort(port).setPortAutoIncrement(false);
    config.getNetworkConfig().getInterfaces().setEnabled(true).setInterfaces(List.of(HOST));
    JoinConfig join = config.getNetworkConfig().getJoin();
    join.getMulticastConfig().setEnabled(false);
    join.getAutoDetectionConfig().setEnabled(false);
    join.getTcpIpConfig().setEnabled(true).setMembers(List.of(HOST + ":" + firstPort));
    return config;
  }
}

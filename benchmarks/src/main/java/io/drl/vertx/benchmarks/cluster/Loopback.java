package io.drl.vertx.benchmarks.cluster;

import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.spi.cluster.hazelcast.ConfigUtil;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * A Hazelcast cluster that stays on the loopback interface and contacts only its first member.
 * Immutable.
 */
record Loopback(String name, int firstPort) {
  private static final String HOST = "127.0.0.1";

  /** How long Hazelcast lets a member be silent before it drops it. */
  static final int TIMEOUT_SECONDS = 6;

  /** These report each connection to a node that a row has killed. A field keeps them set. */
  private static final List<Logger> KILL_NOISE =
      List.of(
          Logger.getLogger("io.vertx.core.eventbus.impl.clustered"),
          Logger.getLogger("io.vertx.core.net.impl.ConnectionBase"));

  static Loopback create() throws IOException {
    return new Loopback(UUID.randomUUID().toString(), freePort());
  }

  /** The cluster that {@link #startPeer} named in the first two arguments. */
  static Loopback of(String[] arguments) {
    return new Loopback(arguments[0], Integer.parseInt(arguments[1]));
  }

  Vertx found() throws Exception {
    return start(firstPort);
  }

  Vertx join() throws Exception {
    return start(freePort());
  }

  /** Starts another member. Its first report says that it is ready. */
  Fork startPeer(Class<?> main, Object... role) throws IOException {
    return startPeer(Jvm.standard(List.of(), Forked.QUICK), main, role);
  }

  Fork startPeer(Jvm jvm, Class<?> main, Object... role) throws IOException {
    Object[] arguments = Stream.concat(Stream.of(name, firstPort), Arrays.stream(role)).toArray();
    return jvm.start(main, arguments);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private Vertx start(int port) throws Exception {
    KILL_NOISE.forEach(logger -> logger.setLevel(Level.OFF));
    // Hazelcast logs before it reads its config.
    System.setProperty("hazelcast.logging.type", "none");
    Config config = ConfigUtil.loadConfig().setClusterName(name);
    config
        .setProperty("hazelcast.socket.bind.any", "false")
        .setProperty("hazelcast.phone.home.enabled", "false")
        .setProperty("hazelcast.wait.seconds.before.join", "0")
        .setProperty("hazelcast.heartbeat.interval.seconds", "1")
        .setProperty("hazelcast.max.no.heartbeat.seconds", String.valueOf(TIMEOUT_SECONDS));
    config.getNetworkConfig().setPort(port).setPortAutoIncrement(false);
    config.getNetworkConfig().getInterfaces().setEnabled(true).setInterfaces(List.of(HOST));
    JoinConfig join = config.getNetworkConfig().getJoin();
    join.getMulticastConfig().setEnabled(false);
    join.getAutoDetectionConfig().setEnabled(false);
    join.getTcpIpConfig().setEnabled(true).setMembers(List.of(HOST + ":" + firstPort));
    VertxOptions options = new VertxOptions().setEventLoopPoolSize(Stage.THREADS);
    options.getEventBusOptions().setHost(HOST);
    return Waiting.result(
        Vertx.builder()
            .with(options)
            .withClusterManager(new HazelcastClusterManager(config))
            .buildClustered());
  }
}

package io.drl.vertx.cluster;

import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import io.vertx.spi.cluster.hazelcast.ConfigUtil;
import java.util.List;

/** The Hazelcast settings that keep a test's cluster to itself. */
public final class HazelcastSettings {
  private HazelcastSettings() {}

  /**
   * A member that binds one address and looks for no others than those given.
   *
   * @param members each as host and port
   * @param timeoutSeconds how long a member may be silent
   */
  public static Config confined(
      String cluster, String host, int port, List<String> members, int timeoutSeconds) {
    Config config = ConfigUtil.loadConfig().setClusterName(cluster);
    config
        .setProperty("hazelcast.socket.bind.any", "false")
        .setProperty("hazelcast.phone.home.enabled", "false")
        .setProperty("hazelcast.wait.seconds.before.join", "0")
        .setProperty("hazelcast.partition.count", "7")
        .setProperty("hazelcast.heartbeat.interval.seconds", "1")
        .setProperty("hazelcast.max.no.heartbeat.seconds", String.valueOf(timeoutSeconds));
    config.getNetworkConfig().setPort(port).setPortAutoIncrement(false);
    config.getNetworkConfig().getInterfaces().setEnabled(true).setInterfaces(List.of(host));
    JoinConfig join = config.getNetworkConfig().getJoin();
    join.getMulticastConfig().setEnabled(false);
    join.getAutoDetectionConfig().setEnabled(false);
    join.getTcpIpConfig().setEnabled(true).setMembers(members);
    return config;
  }
}

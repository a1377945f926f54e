package io.drl.vertx.examples.shop;

import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.spi.cluster.hazelcast.ConfigUtil;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.util.List;

/** A shop on a Hazelcast node that never leaves the loopback interface. */
record ShopNode(Vertx vertx, ActorSystem system, int httpPort) {
  private static final String HOST = ShopVerticle.HOST;

  /** Starts a node on {@code port}, or on any free one for 0. The first is on {@code firstPort}. */
  static ShopNode start(int port, int firstPort, String store, Handler<Throwable> failures) {
    VertxOptions options = new VertxOptions().setEventLoopPoolSize(2);
    options.getEventBusOptions().setHost(HOST);
    HazelcastClusterManager manager = new HazelcastClusterManager(hazelcast(port, firstPort));
    Vertx vertx =
        Vertx.builder().with(options).withClusterManager(manager).buildClustered().await();
    vertx.exceptionHandler(failures);
    ActorSystem system = ActorSystem.create(vertx, new DrlOptions().setKeyLinger(10));
    ShopVerticle shop = new ShopVerticle(store, ShopVerticle.CATALOGUE);
    vertx.deployVerticle(shop).await();
    return new ShopNode(vertx, system, shop.port());
  }

  private static Config hazelcast(int port, int firstPort) {
    Config config = ConfigUtil.loadConfig().setClusterName("shop-" + firstPort);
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

package io.drl.vertx.cluster;

import io.vertx.core.spi.cluster.ClusterManager;

/**
 * The same on Infinispan, which only the profile {@code infinispan} puts on the class path. Its
 * members talk within this JVM.
 */
class UniqueKeysOnInfinispanIT extends UniqueKeysTest {

  @Override
  ClusterManager manager(int node) throws ReflectiveOperationException {
    System.setProperty("vertx.jgroups.config", "jgroups-in-jvm.xml");
    return Class.forName("io.vertx.ext.cluster.infinispan.InfinispanClusterManager")
        .asSubclass(ClusterManager.class)
        .getConstructor()
        .newInstance();
  }
}

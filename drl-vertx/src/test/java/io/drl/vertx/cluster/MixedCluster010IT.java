package io.drl.vertx.cluster;

/** The mixed cluster beside release 0.1.0, which has only wire format 1. */
class MixedCluster010IT extends MixedClusterIT {
  MixedCluster010IT() {
    super("0.1.0", CommandedNode.class);
  }
}

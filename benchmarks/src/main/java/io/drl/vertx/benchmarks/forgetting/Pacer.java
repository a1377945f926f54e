package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Vertx;

/** Whether the library may ask the JVM for collections. */
enum Pacer {
  ON,
  OFF;

  ActorSystem open(Vertx vertx) {
    return this == ON
        ? ActorSystem.of(vertx)
        : ActorSystem.create(vertx, new DrlOptions().setJvmCollectionBudget(0));
  }
}

package hello;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Vertx;

/** Opens a system in each of the three ways, and prints what comes of it. */
public class Refusals {
  static class Root extends ActorVerticle<String> {
    @Override
    protected void receive(String message) {}
  }

  public static void main(String[] args) {
    Vertx vertx = Vertx.vertx();
    attempt(() -> vertx.deployVerticle(new Root()).await());
    attempt(() -> ActorSystem.of(vertx));
    attempt(() -> ActorSystem.create(vertx, new DrlOptions()));
    vertx.close().await();
  }

  private static void attempt(Runnable opening) {
    try {
      opening.run();
      System.out.println("opened");
    } catch (Throwable refusal) {
      System.out.println(refusal);
    }
  }
}

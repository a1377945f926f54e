package hello;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.vertx.core.Vertx;

/** A program as it was written before there was an Actor, with a timer, an ask and a hold. */
public class Released {
  record Greet(String name, ActorRef<String> replyTo) {}

  static class Greeter extends ActorVerticle<Greet> {
    @Override
    protected void receive(Greet greet) {
      vertx.setTimer(10, id -> greet.replyTo().tell("Hello, " + greet.name()));
    }
  }

  static class Porter extends ActorVerticle<Greet> {
    @Override
    protected void receive(Greet greet) {
      ActorRef<Greet> greeter = spawn(Greeter::new);
      hold(vertx.executeBlocking(greet::name))
          .compose(name -> greeter.<String>ask(replyTo -> new Greet(name, replyTo)))
          .onSuccess(greet.replyTo()::tell);
    }
  }

  public static void main(String[] args) {
    Vertx vertx = Vertx.vertx();
    try {
      ActorRef<Greet> porter = ActorSystem.of(vertx).spawn(Porter::new);
      var stopped = porter.stopped();
      var greeting = porter.<String>ask(replyTo -> new Greet("Ada", replyTo));
      porter.release();
      System.out.println(greeting.await());
      System.out.println(stopped.await());
    } finally {
      vertx.close().await();
    }
  }
}

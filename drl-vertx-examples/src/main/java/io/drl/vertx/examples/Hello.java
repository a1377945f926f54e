package io.drl.vertx.examples;

// snippet: first-program
import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Vertx;

public class Hello {
  record Greet(String name, ActorRef<String> replyTo) {}

  static class Greeter extends Actor<Greet> {
    @Override
    protected void receive(Greet greet) {
      greet.replyTo().tell("Hello, " + greet.name());
    }
  }

  public static void main(String[] args) {
    Vertx vertx = Vertx.vertx();
    ActorRef<Greet> greeter = ActorSystem.of(vertx).spawn(Greeter::new);
    System.out.println(greeter.<String>ask(replyTo -> new Greet("Ada", replyTo)).await());

    var stopped = greeter.stopped();
    greeter = null; // nobody can reach the greeter now, so it is undeployed
    System.out.println(stopped.await());
    vertx.close().await();
  }
}
// end snippet

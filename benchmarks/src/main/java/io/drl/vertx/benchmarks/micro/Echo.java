package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.vertx.core.Future;

/** A keyed actor that answers with the number it was asked. Owned by its event loop. */
public final class Echo extends ActorVerticle<Echo.Question> {
  static final String TYPE = "echo";

  record Question(int number, ActorRef<Integer> replyTo) {}

  private Echo() {}

  public static ActorSystem register(ActorSystem system) {
    return system.registerActorType(TYPE, key -> new Echo());
  }

  /** Gets the key's actor, asks it and releases it. */
  public static Future<Integer> ask(ActorSystem system, String key, int number) {
    return system
        .<Question>getOrSpawn(TYPE, key)
        .compose(
            echo -> {
              Future<Integer> answer = ask(echo, number);
              echo.release();
              return answer;
            });
  }

  static Future<Integer> ask(ActorRef<Question> echo, int number) {
    return echo.ask(replyTo -> new Question(number, replyTo));
  }

  @Override
  protected void receive(Question question) {
    question.replyTo().tell(question.number());
    question.replyTo().release();
  }
}

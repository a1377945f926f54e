package io.drl.vertx.graph;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.AsyncActorVerticle;
import io.vertx.core.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;

/** The three kinds of verticle, which pass each call on to a {@link Wanderer}. */
final class Verticles {
  private Verticles() {}

  static ActorVerticle<Message> of(World world, Birth birth) {
    if (ThreadLocalRandom.current().nextBoolean()) { // so a restart can change the kind
      return new Counting(world, birth);
    }
    return birth.traits().async() ? new Async(world, birth) : new Plain(world, birth);
  }

  /** It holds nothing: its futures do that by themselves. */
  private static final class Counting extends Actor<Message> {
    private final World world;
    private final boolean async;
    private Birth birth;
    private Wanderer wanderer;

    Counting(World world, Birth birth) {
      this.world = world;
      this.birth = birth;
      async = birth.traits().async();
    }

    @Override
    public Future<?> start() {
      Body body =
          new Body(
              this::self,
              this::spawn,
              UnaryOperator.identity(),
              this::watch,
              this::unwatch,
              this::stopSelf);
      wanderer = Wanderer.of(world, vertx, body, birth);
      birth = null;
      return wanderer.start();
    }

    @Override
    protected void receive(Message message) {
      if (async) {
        finishFirst(wanderer.handle(message));
      } else {
        wanderer.receive(message);
      }
    }

    @Override
    public Future<?> stop() {
      return wanderer.stop(stopCause());
    }
  }

  private static final class Plain extends ActorVerticle<Message> {
    private final World world;
    private Birth birth;
    private Wanderer wanderer;

    Plain(World world, Birth birth) {
      this.world = world;
      this.birth = birth;
    }

    @Override
    public Future<?> start() {
      Body body =
          new Body(this::self, this::spawn, this::hold, this::watch, this::unwatch, this::stopSelf);
      wanderer = Wanderer.of(world, vertx, body, birth);
      birth = null; // so that its references can be forgotten
      return wanderer.start();
    }

    @Override
    protected void receive(Message message) {
      wanderer.receive(message);
    }

    @Override
    public Future<?> stop() {
      return wanderer.stop(stopCause());
    }
  }

  private static final class Async extends AsyncActorVerticle<Message> {
    private final World world;
    private Birth birth;
    private Wanderer wanderer;

    Async(World world, Birth birth) {
      this.world = world;
      this.birth = birth;
    }

    @Override
    public Future<?> start() {
      Body body =
          new Body(this::self, this::spawn, this::hold, this::watch, this::unwatch, this::stopSelf);
      wanderer = Wanderer.of(world, vertx, body, birth);
      birth = null;
      return wanderer.start();
    }

    @Override
    protected Future<?> handle(Message message) {
      return wanderer.handle(message);
    }

    @Override
    public Future<?> stop() {
      return wanderer.stop(stopCause());
    }
  }
}

package io.drl.vertx.examples.manual;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.examples.manual.GuideTest.Add;
import io.drl.vertx.examples.manual.GuideTest.Counter;
import io.drl.vertx.examples.manual.GuideTest.Doubler;
import io.drl.vertx.testing.ActorLeakCheck;
import io.drl.vertx.testing.ActorWatch;
import io.drl.vertx.testing.Probe;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import io.vertx.junit5.VertxTestContext;
import java.time.Duration;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the snippets of the testing page. */
class TestingTest {
  @Nested
  // snippet: testing-first
  @ExtendWith({VertxExtension.class, ActorLeakCheck.class})
  class DoublerTest {
    @Test
    void keepsItsCounterAlive(Vertx vertx) {
      ActorSystem system = ActorSystem.of(vertx);
      ActorRef<Add> counter = system.spawn(Counter::new);
      ActorRef<Add> doubler = system.spawn(Doubler::new, counter);
      ActorWatch watch = ActorWatch.of(vertx, counter);
      counter.release();

      Probe<Integer> probe = Probe.spawn(vertx);
      doubler.tell(new Add(21, probe.ref()));
      probe.expect(42);

      watch.assertAlive();
      doubler.release();
      watch.assertCollected();
    }
  }

  // end snippet

  @Nested
  @ExtendWith(VertxExtension.class)
  class Configured {
    // snippet: testing-configured
    @RegisterExtension
    static final ActorLeakCheck LEAKS =
        new ActorLeakCheck().ignoring(Counter.class).within(Duration.ofSeconds(5));

    // end snippet

    @Test
    void anIgnoredTypeMayStay(Vertx vertx) {
      ActorSystem system = ActorSystem.of(vertx);
      ActorRef<Add> counter = system.spawn(Counter::new);
      system.register("visits", counter).await();
      counter.release();
      ActorWatch.of(vertx, counter).assertAlive();
    }

    // snippet: testing-async
    @Test
    void stopsWhenForgotten(Vertx vertx, VertxTestContext test) {
      ActorRef<Add> counter = ActorSystem.of(vertx).spawn(Counter::new);
      ActorWatch watch = ActorWatch.of(vertx, counter);
      counter
          .<Integer>ask(replyTo -> new Add(1, replyTo))
          .compose(total -> watch.checkCollected())
          .onComplete(test.succeedingThenComplete());
    }
    // end snippet
  }
}

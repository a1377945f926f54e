package io.drl.vertx.benchmarks.micro;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.streams.WriteStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One actor sends to another that only counts. Owned by JMH's thread. */
@State(Scope.Benchmark)
public class WriteMicro {
  private record Run(Batch batch, boolean streamed) {}

  private record Item(Batch batch, int number) {}

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final ActorSystem system = ActorSystem.of(vertx);
  private final ActorRef<Run> writer = system.spawn(Writer::new, system.spawn(Counter::new));

  @TearDown
  public void close() throws Exception {
    Waiting.result(vertx.close());
  }

  /** The whole batch goes in one burst. */
  @Benchmark
  @OperationsPerInvocation(Batch.MESSAGES)
  public void tell() throws Exception {
    run(false);
  }

  /** The writer stops whenever the stream is full, and goes on when it has drained. */
  @Benchmark
  @OperationsPerInvocation(Batch.MESSAGES)
  public void writeStream() throws Exception {
    run(true);
  }

  private void run(boolean streamed) throws Exception {
    Batch batch = new Batch(Batch.MESSAGES);
    writer.tell(new Run(batch, streamed));
    batch.await();
  }

  private static final class Writer extends ActorVerticle<Run> {
    private final ActorRef<Item> counter;

    Writer(ActorRef<Item> counter) {
      this.counter = counter;
    }

    @Override
    protected void receive(Run run) {
      if (run.streamed()) {
        write(counter.writeStream().exceptionHandler(run.batch()::fail), run.batch(), 1);
      } else {
        for (int number = 1; number <= Batch.MESSAGES; number++) {
          counter.tell(new Item(run.batch(), number));
        }
      }
    }

    private static void write(WriteStream<Item> stream, Batch batch, int from) {
      for (int number = from; number <= Batch.MESSAGES; number++) {
        if (stream.writeQueueFull()) {
          int next = number;
          stream.drainHandler(drained -> write(stream, batch, next));
          return;
        }
        stream.write(new Item(batch, number));
      }
      stream.drainHandler(null).end();
    }
  }

  private static final class Counter extends ActorVerticle<Item> {
    @Override
    protected void receive(Item item) {
      item.batch().count(item.number());
    }
  }
}

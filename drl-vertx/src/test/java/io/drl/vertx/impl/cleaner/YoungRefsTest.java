package io.drl.vertx.impl.cleaner;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class YoungRefsTest {
  private final Vertx vertx = Vertx.vertx();
  private final LoopExecutor loop = new Host(vertx).executors().get(0);
  private final List<Integer> anchored = new ArrayList<>();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void handlesOfSlowSpawnsAreAnchoredBeforeAnyTimerCanRun() {
    YoungRefs<Integer> young = new YoungRefs<>(loop, () -> 0, new Recorder());

    List<Integer> inOneTask =
        CompletableFuture.supplyAsync(
                () -> {
                  for (int child = 0; child < 20; child++) {
                    makeLargeState();
                    young.spawning();
                    young.add(child);
                  }
                  return List.copyOf(anchored);
                },
                loop::execute)
            .join();

    assertThat(inOneTask).hasSize(15);
  }

  private static void makeLargeState() {
    long start = System.nanoTime();
    while (System.nanoTime() - start < 100_000) {
      Thread.onSpinWait();
    }
  }

  private final class Recorder implements YoungRefs.Steps<Integer> {
    @Override
    public void anchor(Integer ref) {
      anchored.add(ref);
    }

    @Override
    public void anchorChild(Integer ref) {
      anchored.add(ref);
    }

    @Override
    public void unlink(Integer ref) {}

    @Override
    public boolean relink(Integer ref) {
      return false;
    }
  }
}

package io.drl.vertx.impl.cleaner;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.protocol.Copy;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class YoungRefsTest {
  private final Vertx vertx = Vertx.vertx();
  private final LoopExecutor loop = new Host(vertx).executors().get(0);
  private final List<Copy> anchored = new ArrayList<>();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void handlesOfSlowSpawnsAreAnchoredBeforeAnyTimerCanRun() {
    YoungRefs<Copy> young = new YoungRefs<>(loop, () -> 0, new Recorder());

    List<Copy> inOneTask =
        CompletableFuture.supplyAsync(
                () -> {
                  for (int child = 0; child < 20; child++) {
                    makeLargeState();
                    young.spawning();
                    young.add(new Copy(new Address(1, 2L * child)));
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

  private final class Recorder implements YoungRefs.Steps<Copy> {
    @Override
    public void anchor(Copy ref) {
      anchored.add(ref);
    }

    @Override
    public boolean anchorChild(Copy ref) {
      return false;
    }

    @Override
    public boolean leaveUntracked(Copy ref) {
      return false;
    }
  }
}

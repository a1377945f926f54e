package io.drl.vertx.impl.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class WorkQueueTest {
  @Property(tries = 30)
  void behavesLikeADeque(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    WorkQueue queue = new WorkQueue();
    Deque<Object> expected = new ArrayDeque<>();
    for (int step = 0; step < 8000; step++) {
      int roll = random.nextInt(10);
      if (roll == 0) {
        queue.addFirst(step);
        expected.addFirst(step);
      } else if (roll < (step / 1000 % 2 == 0 ? 8 : 2)) {
        queue.addLast(step);
        expected.addLast(step);
      } else {
        assertThat(queue.poll()).isEqualTo(expected.pollFirst());
      }
      assertThat(queue.size()).isEqualTo(expected.size());
    }
  }
}

package io.drl.vertx.partition;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** What must be true of one incarnation of a node. Used by the thread that reads commands. */
final class Checks {
  private static final Duration LIMIT = Duration.ofSeconds(90);

  private final ActorSystem system;
  private final Workload workload;
  private final List<NodeLoss> losses = new CopyOnWriteArrayList<>();
  private final List<DeadLetter> unexplained = new CopyOnWriteArrayList<>();

  Checks(ActorSystem system, Workload workload) {
    this.system = system;
    this.workload = workload;
    system.nodeLosses().handler(losses::add);
    system
        .deadLetters()
        .handler(
            letter -> {
              if (!letter.reason().contains(" is lost")) {
                unexplained.add(letter);
              }
            });
  }

  static void until(ThrowingRunnable assertion) {
    Awaitility.await().pollInSameThread().atMost(LIMIT).untilAsserted(assertion);
  }

  void members(List<String> names) {
    until(() -> assertThat(system.nodes().await()).isEqualTo(names));
  }

  /** Every item to a member arrived, once and in order, and every other sink is reported lost. */
  String delivered() {
    List<String> members = system.nodes().await();
    int items = 0;
    for (Workload.Flow flow : workload.flows) {
      if (members.contains(flow.node)) {
        int count = flow.sink.<Integer>ask(Workload.Count::new, LIMIT.toMillis()).await();
        assertThat(count)
            .as("items that reached " + flow.node)
            .isPositive()
            .isEqualTo(flow.sent.get());
        items += count;
      } else {
        until(() -> assertThat(flow.stopped.result()).isEqualTo(StopCause.NODE_LOST));
      }
    }
    return items + " items";
  }

  /** All that is left is so many sinks, and no message ever found its target collected. */
  String sinks(long count) {
    Map<String, Long> expected =
        count == 0 ? Map.of() : Map.of(Workload.Sink.class.getName(), count);
    try {
      until(() -> assertThat(system.statistics().getLiveByType()).isEqualTo(expected));
    } catch (RuntimeException e) {
      for (String type : system.statistics().getLiveByType().keySet()) {
        System.err.println(system.whyAlive(type).await());
      }
      throw e;
    }
    DrlStatistics numbers = system.statistics();
    assertThat(unexplained).isEmpty();
    assertThat(numbers.getRefusedVerdicts()).isZero();
    assertThat(numbers.getStops(StopCause.COLLECTED)).isEqualTo(numbers.getSpawned() - count);
    return numbers.getStops(StopCause.COLLECTED) + " collected";
  }

  /** Frames are waiting for a peer, which shows that the cut has taken effect. */
  void cutOff() {
    until(() -> assertThat(system.statistics().getLinkBacklog()).isGreaterThan(4096));
  }

  /** Exactly these nodes have been reported lost. This node's own name means it was put out. */
  void lost(List<String> names) {
    until(() -> assertThat(losses).extracting(NodeLoss::node).containsAll(names));
    assertThat(losses).extracting(NodeLoss::node).containsExactlyInAnyOrderElementsOf(names);
    if (names.isEmpty()) {
      assertThat(system.statistics().getDeadLetters()).isZero();
    }
  }
}

package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.vertx.core.ThreadingModel;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each event does to an actor in each {@linkplain RecordedLife.Phase phase} of its life.
 *
 * <p>A row takes an actor with a failure policy into a phase, on {@code all} threading models, on
 * an event {@code loop}, on worker and virtual {@code threads}, or on {@code virtual} ones alone.
 * Then it takes its steps:
 *
 * <ul>
 *   <li>{@code tell} sends a message, and {@code crash} one on which the actor throws a {@code
 *       Crash}.
 *   <li>{@code undeploy}, {@code stopSelf}, {@code close} and {@code collectNow} call that method.
 *   <li>{@code release} releases the last reference. {@code releaseCycle} releases the last one to
 *       a cycle of the actor and another, which only a verdict can collect.
 *   <li>{@code resume} ends the phase, and {@code fail} ends it with a {@code Fault}.
 *   <li>{@code timeout} waits for the {@code stopTimeout} to run out, which is short in such a row,
 *       and {@code gone} waits for {@code stopped()}.
 * </ul>
 *
 * <p>The other columns are the outcome: the calls of {@code start()} and {@code stop()}, with the
 * {@code stopCause()} that it saw and a {@code *} where the phase was ended; the result of {@code
 * stopped()}; the number of dead letters; what reached the exception handler; and what became of
 * the future of {@code undeploy}. Each message that is no dead letter must have been received.
 */
class LifeTableTest extends OneInstance {
  private static final long SHORT_STOP_TIMEOUT = 250;

  private static final String TABLE =
      """
      # phase     | on      | policy  | steps                             | calls                                                         | stopped() | dead | errors                 | undeploy
      STARTING    | all     | RESUME  | tell undeploy resume              | start * stop(STOPPED)                                         | STOPPED   | 1    | -                      | succeeds
      STARTING    | all     | RESUME  | tell undeploy fail                | start *                                                       | STOPPED   | 1    | Fault                  | succeeds
      STARTING    | all     | RESUME  | tell stopSelf resume              | start * stop(STOPPED)                                         | STOPPED   | 1    | -                      | -
      STARTING    | all     | RESUME  | close resume                      | start * stop(SHUTDOWN)                                        | SHUTDOWN  | 0    | -                      | -
      STARTING    | all     | RESUME  | close fail                        | start *                                                       | SHUTDOWN  | 0    | -                      | -
      STARTING    | all     | RESUME  | tell close resume                 | start * stop(SHUTDOWN)                                        | SHUTDOWN  | 0    | -                      | -
      STARTING    | all     | STOP    | crash tell resume                 | start * stop(FAILED)                                          | FAILED    | 1    | Crash                  | -
      STARTING    | all     | RESTART | crash tell resume release         | start * stop(FAILED) start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      STARTING    | all     | RESUME  | tell fail                         | start *                                                       | FAILED    | 1    | Fault                  | -
      STARTING    | all     | RESTART | tell fail                         | start *                                                       | FAILED    | 1    | Fault                  | -
      STARTING    | all     | RESUME  | tell release resume               | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -
      STARTING    | all     | RESUME  | releaseCycle collectNow resume    | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -
      # An actor that was given up gets its stop() late, if its start() succeeds after all.
      STARTING    | all     | RESUME  | tell undeploy timeout gone resume | start * stop(STOPPED)                                         | STOPPED   | 1    | TimeoutException       | fails
      STARTING    | all     | RESUME  | tell undeploy timeout gone fail   | start *                                                       | STOPPED   | 1    | TimeoutException       | fails
      STARTING    | all     | RESUME  | tell stopSelf timeout gone resume | start * stop(STOPPED)                                         | STOPPED   | 1    | TimeoutException       | -
      STARTING    | all     | RESUME  | close timeout gone resume         | start * stop(SHUTDOWN)                                        | SHUTDOWN  | 0    | TimeoutException       | -
      # With the default stopTimeout, it is given up after two seconds, and with no error.
      STARTING    | all     | RESUME  | tell undeploy gone resume         | start * stop(STOPPED)                                         | STOPPED   | 1    | -                      | succeeds
      STARTING    | all     | RESUME  | tell close gone resume            | start * stop(SHUTDOWN)                                        | SHUTDOWN  | 1    | -                      | -

      IDLE        | all     | RESUME  | undeploy tell                     | start stop(STOPPED)                                           | STOPPED   | 1    | -                      | succeeds
      IDLE        | all     | RESUME  | stopSelf tell                     | start stop(STOPPED)                                           | STOPPED   | 1    | -                      | -
      IDLE        | all     | RESUME  | close                             | start stop(SHUTDOWN)                                          | SHUTDOWN  | 0    | -                      | -
      IDLE        | all     | STOP    | crash tell                        | start stop(FAILED)                                            | FAILED    | 1    | Crash                  | -
      IDLE        | all     | RESTART | crash tell release                | start stop(FAILED) start stop(COLLECTED)                      | COLLECTED | 0    | Crash                  | -
      IDLE        | all     | RESUME  | tell release                      | start stop(COLLECTED)                                         | COLLECTED | 0    | -                      | -
      IDLE        | all     | RESUME  | tell releaseCycle                 | start stop(COLLECTED)                                         | COLLECTED | 0    | -                      | -

      # A hold delays nothing but collection.
      HOLDING     | all     | RESUME  | undeploy tell gone resume         | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | succeeds
      HOLDING     | all     | RESUME  | stopSelf tell gone resume         | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | -
      HOLDING     | all     | RESUME  | close gone resume                 | start stop(SHUTDOWN) *                                        | SHUTDOWN  | 0    | -                      | -
      HOLDING     | all     | STOP    | crash tell gone resume            | start stop(FAILED) *                                          | FAILED    | 1    | Crash                  | -
      HOLDING     | all     | RESTART | crash tell release gone resume    | start stop(FAILED) start stop(COLLECTED) *                    | COLLECTED | 0    | Crash                  | -
      HOLDING     | all     | RESUME  | tell release resume               | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -
      HOLDING     | all     | RESUME  | releaseCycle collectNow resume    | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -

      RECEIVING   | threads | RESUME  | tell undeploy resume              | start * stop(STOPPED)                                         | STOPPED   | 1    | -                      | succeeds
      RECEIVING   | threads | RESTART | tell undeploy fail                | start * stop(STOPPED)                                         | STOPPED   | 1    | Fault                  | succeeds
      RECEIVING   | threads | RESUME  | tell stopSelf resume              | start * stop(STOPPED)                                         | STOPPED   | 1    | -                      | -
      RECEIVING   | threads | STOP    | tell stopSelf fail                | start * stop(STOPPED)                                         | STOPPED   | 1    | Fault                  | -
      RECEIVING   | threads | RESUME  | tell close resume                 | start * stop(SHUTDOWN)                                        | SHUTDOWN  | 0    | -                      | -
      RECEIVING   | threads | STOP    | tell fail                         | start * stop(FAILED)                                          | FAILED    | 1    | Fault                  | -
      RECEIVING   | threads | RESTART | tell fail release                 | start * stop(FAILED) start stop(COLLECTED)                    | COLLECTED | 0    | Fault                  | -
      RECEIVING   | threads | RESUME  | tell release resume               | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -
      RECEIVING   | threads | RESUME  | tell releaseCycle resume          | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -
      RECEIVING   | threads | RESUME  | tell undeploy timeout gone resume | start * stop(STOPPED)                                         | STOPPED   | 1    | TimeoutException       | fails
      RECEIVING   | threads | RESUME  | tell close timeout gone resume    | start * stop(SHUTDOWN)                                        | SHUTDOWN  | 1    | TimeoutException       | -

      AWAITING    | all     | RESUME  | tell undeploy resume              | start * stop(STOPPED)                                         | STOPPED   | 1    | -                      | succeeds
      AWAITING    | all     | RESTART | tell undeploy fail                | start * stop(STOPPED)                                         | STOPPED   | 1    | Fault                  | succeeds
      AWAITING    | all     | RESUME  | tell stopSelf resume              | start * stop(STOPPED)                                         | STOPPED   | 1    | -                      | -
      AWAITING    | all     | RESUME  | tell close resume                 | start * stop(SHUTDOWN)                                        | SHUTDOWN  | 0    | -                      | -
      AWAITING    | all     | STOP    | tell fail                         | start * stop(FAILED)                                          | FAILED    | 1    | Fault                  | -
      AWAITING    | all     | RESTART | tell fail release                 | start * stop(FAILED) start stop(COLLECTED)                    | COLLECTED | 0    | Fault                  | -
      AWAITING    | all     | RESUME  | tell release resume               | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -
      AWAITING    | all     | RESUME  | tell releaseCycle resume          | start * stop(COLLECTED)                                       | COLLECTED | 0    | -                      | -
      # None of its code is running, so the timeout leads to stop().
      AWAITING    | all     | RESUME  | tell undeploy timeout gone resume | start stop(STOPPED) *                                         | STOPPED   | 1    | TimeoutException       | succeeds
      AWAITING    | all     | RESUME  | tell close timeout gone resume    | start stop(SHUTDOWN) *                                        | SHUTDOWN  | 1    | TimeoutException       | -
      # Only on a virtual thread is it given up after two seconds, like a start().
      AWAITING    | virtual | RESUME  | tell undeploy gone resume         | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | succeeds

      RE_STOPPING | all     | RESTART | tell undeploy resume              | start stop(FAILED) *                                          | STOPPED   | 1    | Crash                  | succeeds
      RE_STOPPING | all     | RESTART | tell undeploy fail                | start stop(FAILED) *                                          | STOPPED   | 1    | Crash Fault            | succeeds
      RE_STOPPING | all     | RESTART | tell stopSelf resume release      | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      # With no message waiting, closing calls off the restart only on an event loop.
      RE_STOPPING | loop    | RESTART | close resume                      | start stop(FAILED) *                                          | SHUTDOWN  | 0    | Crash                  | -
      RE_STOPPING | threads | RESTART | close resume                      | start stop(FAILED) * start stop(SHUTDOWN)                     | SHUTDOWN  | 0    | Crash                  | -
      RE_STOPPING | all     | RESTART | tell close resume                 | start stop(FAILED) * start stop(SHUTDOWN)                     | SHUTDOWN  | 0    | Crash                  | -
      RE_STOPPING | all     | RESTART | crash resume release              | start stop(FAILED) * start stop(FAILED) start stop(COLLECTED) | COLLECTED | 0    | Crash Crash            | -
      RE_STOPPING | all     | RESTART | tell fail release                 | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash Fault            | -
      RE_STOPPING | all     | RESTART | release resume                    | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      RE_STOPPING | all     | RESTART | releaseCycle resume               | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      RE_STOPPING | all     | RESTART | tell timeout release gone resume  | start stop(FAILED) start stop(COLLECTED) *                    | COLLECTED | 0    | Crash TimeoutException | -

      # The old deployment is gone and the new one has no id yet, so nothing can be undeployed.
      BACKING_OFF | all     | RESTART | tell undeploy resume release      | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | fails
      BACKING_OFF | all     | RESTART | tell stopSelf resume release      | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      BACKING_OFF | all     | RESTART | tell close resume                 | start stop(FAILED) * start stop(SHUTDOWN)                     | SHUTDOWN  | 0    | Crash                  | -
      BACKING_OFF | all     | RESTART | crash resume release              | start stop(FAILED) * start stop(FAILED) start stop(COLLECTED) | COLLECTED | 0    | Crash Crash            | -
      BACKING_OFF | all     | RESTART | tell fail release                 | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash Fault            | -
      BACKING_OFF | all     | RESTART | release resume                    | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      BACKING_OFF | all     | RESTART | releaseCycle resume               | start stop(FAILED) * start stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -

      RE_STARTING | all     | RESTART | tell undeploy resume              | start stop(FAILED) start * stop(STOPPED)                      | STOPPED   | 1    | Crash                  | succeeds
      RE_STARTING | all     | RESTART | tell undeploy fail                | start stop(FAILED) start *                                    | STOPPED   | 1    | Crash Fault            | succeeds
      RE_STARTING | all     | RESTART | tell stopSelf resume              | start stop(FAILED) start * stop(STOPPED)                      | STOPPED   | 1    | Crash                  | -
      RE_STARTING | all     | RESTART | close resume                      | start stop(FAILED) start * stop(SHUTDOWN)                     | SHUTDOWN  | 0    | Crash                  | -
      RE_STARTING | all     | RESTART | tell close resume                 | start stop(FAILED) start * stop(SHUTDOWN)                     | SHUTDOWN  | 0    | Crash                  | -
      RE_STARTING | all     | RESTART | crash resume release              | start stop(FAILED) start * stop(FAILED) start stop(COLLECTED) | COLLECTED | 0    | Crash Crash            | -
      RE_STARTING | all     | RESTART | tell fail release                 | start stop(FAILED) start * start stop(COLLECTED)              | COLLECTED | 0    | Crash Fault            | -
      RE_STARTING | all     | RESTART | release resume                    | start stop(FAILED) start * stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      RE_STARTING | all     | RESTART | releaseCycle collectNow resume    | start stop(FAILED) start * stop(COLLECTED)                    | COLLECTED | 0    | Crash                  | -
      RE_STARTING | all     | RESTART | tell undeploy timeout gone resume | start stop(FAILED) start * stop(STOPPED)                      | STOPPED   | 1    | Crash TimeoutException | fails

      # The first cause stands, and stop() is not called again.
      STOPPING    | all     | RESUME  | tell undeploy resume              | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | succeeds
      STOPPING    | all     | RESUME  | tell undeploy fail                | start stop(STOPPED) *                                         | STOPPED   | 1    | Fault                  | fails
      STOPPING    | all     | RESUME  | tell stopSelf resume              | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | -
      STOPPING    | all     | RESUME  | tell close resume                 | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | -
      STOPPING    | all     | STOP    | crash resume                      | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | -
      STOPPING    | all     | RESTART | crash resume                      | start stop(STOPPED) *                                         | STOPPED   | 1    | -                      | -
      STOPPING    | all     | RESTART | fail                              | start stop(STOPPED) *                                         | STOPPED   | 0    | Fault                  | -
      STOPPING    | all     | RESUME  | release resume                    | start stop(STOPPED) *                                         | STOPPED   | 0    | -                      | -
      STOPPING    | all     | RESUME  | releaseCycle resume               | start stop(STOPPED) *                                         | STOPPED   | 0    | -                      | -
      STOPPING    | all     | RESUME  | tell timeout gone resume          | start stop(STOPPED) *                                         | STOPPED   | 1    | TimeoutException       | -
      COLLECTING  | all     | RESUME  | undeploy resume                   | start stop(COLLECTED) *                                       | COLLECTED | 0    | -                      | succeeds
      COLLECTING  | all     | RESUME  | stopSelf resume                   | start stop(COLLECTED) *                                       | COLLECTED | 0    | -                      | -
      COLLECTING  | all     | RESUME  | close resume                      | start stop(COLLECTED) *                                       | COLLECTED | 0    | -                      | -
      COLLECTING  | all     | RESUME  | fail                              | start stop(COLLECTED) *                                       | COLLECTED | 0    | Fault                  | -
      COLLECTING  | all     | RESUME  | timeout gone resume               | start stop(COLLECTED) *                                       | COLLECTED | 0    | TimeoutException       | -
      """;

  private record Row(
      RecordedLife.Phase phase,
      String on,
      FailurePolicy policy,
      List<String> steps,
      RecordedLife.Outcome outcome) {
    static Row parse(String line) {
      String[] cells = line.split(" *\\| *", -1);
      return new Row(
          RecordedLife.Phase.valueOf(cells[0]),
          cells[1],
          FailurePolicy.valueOf(cells[2]),
          List.of(cells[3].split(" ", -1)),
          new RecordedLife.Outcome(
              cells[4], cells[5], Long.parseLong(cells[6]), cells[7], cells[8]));
    }

    boolean runsOn(ThreadingModel model) {
      return switch (on) {
        case "all" -> true;
        case "loop" -> model == ThreadingModel.EVENT_LOOP;
        case "threads" -> model != ThreadingModel.EVENT_LOOP;
        case "virtual" -> model == ThreadingModel.VIRTUAL_THREAD;
        default -> throw new IllegalArgumentException("No such threading models: " + on);
      };
    }

    String name(ThreadingModel model) {
      return "%s on %s under %s: %s".formatted(phase, model, policy, String.join(" ", steps));
    }
  }

  static Stream<Arguments> rows() {
    return TABLE
        .lines()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .map(Row::parse)
        .flatMap(
            row ->
                allThreadingModels()
                    .filter(row::runsOn)
                    .map(model -> argumentSet(row.name(model), row, model)));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void anActorLivesAsItsRowSays(Row row, ThreadingModel model) {
    if (row.steps.contains("timeout")) {
      reopen(new DrlOptions().setStopTimeout(SHORT_STOP_TIMEOUT));
    }
    RecordedLife life = new RecordedLife(this, model, row.policy, row.phase, row.steps);

    life.live();

    // A late stop() or dead letter follows stopped(), and nothing more may come up to the very end.
    Runnable check = () -> assertThat(life.outcome()).as(row.name(model)).isEqualTo(row.outcome);
    Awaitility.await()
        .atMost(LIMIT)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .untilAsserted(check::run);
    if (row.steps.contains("releaseCycle") && row.outcome.stopped().equals("COLLECTED")) {
      until(() -> system.statistics().getVerdicts() > 0);
    }
    await(vertx.close());
    check.run();
    assertThat(life.unhandled()).as(row.name(model)).isEqualTo(row.outcome.deadLetters());
    errors.clear();
  }
}

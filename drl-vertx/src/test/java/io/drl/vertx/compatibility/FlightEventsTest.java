package io.drl.vertx.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import jdk.jfr.EventType;
import jdk.jfr.FlightRecorder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The released JFR events, with the names and types of their fields. */
class FlightEventsTest extends ReleasedNames {
  @ParameterizedTest(name = "{0}: {2}")
  @CsvSource({
    "ActorSpawned, java.lang.String, address",
    "ActorSpawned, java.lang.String, type",
    "ActorStopped, java.lang.String, address",
    "ActorStopped, java.lang.String, type",
    "ActorStopped, java.lang.String, cause",
    "DeadLetter, java.lang.String, target",
    "DeadLetter, java.lang.String, reason",
    "Detection, long, work",
    "Detection, int, verdicts",
    "NodeLost, java.lang.String, node",
    "NodeLost, java.lang.String, reason",
    "Statistics, java.lang.String, node",
    "Statistics, long, live",
    "Statistics, long, spawned",
    "Statistics, long, collected",
    "Statistics, long, deadLetters",
    "Statistics, long, mailboxBacklog",
    "Statistics, long, detectionWork",
    "Statistics, long, bytesSent"
  })
  void anEventHasItsField(String event, String type, String field) {
    List<EventType> known = FlightRecorder.getFlightRecorder().getEventTypes();

    assertThat(known)
        .filteredOn(it -> it.getName().equals("io.drl.vertx." + event))
        .singleElement()
        .satisfies(
            it -> {
              assertThat(it.getCategoryNames()).contains("drl-vertx");
              assertThat(it.getFields())
                  .map(each -> each.getTypeName() + " " + each.getName())
                  .contains(type + " " + field);
            });
  }
}

package io.drl.vertx.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import jdk.jfr.EventType;
import jdk.jfr.FlightRecorder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The released JFR events, with the names and types of their fields, and their default settings.
 */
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
    EventType known = typeOf(event);

    assertThat(known.getCategoryNames()).contains("drl-vertx");
    assertThat(known.getFields())
        .map(each -> each.getTypeName() + " " + each.getName())
        .contains(type + " " + field);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource({
    "ActorSpawned, enabled, false",
    "ActorSpawned, stackTrace, true",
    "ActorStopped, enabled, false",
    "DeadLetter, enabled, true",
    "Detection, enabled, true",
    "Detection, threshold, 1 ms",
    "NodeLost, enabled, true",
    "Statistics, enabled, true",
    "Statistics, period, 1 s"
  })
  void anEventHasItsDefault(String event, String setting, String value) {
    assertThat(typeOf(event).getSettingDescriptors())
        .map(each -> each.getName() + " " + each.getDefaultValue())
        .contains(setting + " " + value);
  }

  private static EventType typeOf(String event) {
    List<EventType> named =
        FlightRecorder.getFlightRecorder().getEventTypes().stream()
            .filter(it -> it.getName().equals("io.drl.vertx." + event))
            .toList();
    assertThat(named).as(event).hasSize(1);
    return named.get(0);
  }
}

package io.drl.vertx.examples.devices;

import io.drl.vertx.ActorRef;
import io.drl.vertx.DurableActor;
import io.drl.vertx.StateStore;
import io.vertx.core.Future;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpResponseExpectation;
import io.vertx.core.http.RequestOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One thermometer, keyed by its building and its name. It raises an alert if that falls silent. */
final class Device extends DurableActor<Device.Message, Device.State> {

  static final String TYPE = "device";
  static final Duration SILENCE = Duration.ofSeconds(4);

  private static final long HEARTBEAT_MILLIS = 250;

  sealed interface Message {}

  /** Readings are numbered from 0, so that one which is repeated is stored once. */
  record Reading(int number, int degrees, ActorRef<Session.Event> session, ActorRef<String> replyTo)
      implements Message {}

  record Bye(ActorRef<String> replyTo) implements Message {}

  record Command(String text) implements Message {}

  record Heartbeat() implements Message {}

  record History(ActorRef<List<Integer>> replyTo) implements Message {}

  /**
   * What is stored.
   *
   * @param heardAt when the latest reading came, unless the device has since left or been reported
   */
  record State(List<Integer> readings, Optional<Instant> heardAt) {}

  private final String id;
  private final ActorRef<Building.Message> building;
  private final String alertUrl;
  private @Nullable ActorRef<Session.Event> session;
  private @Nullable HttpClient http;

  Device(StateStore store, String id, ActorRef<Building.Message> building, String alertUrl) {
    super(store, State.class, new State(List.of(), Optional.empty()));
    this.id = id;
    this.building = building;
    this.alertUrl = alertUrl;
  }

  @Override
  public Future<?> start() {
    every(HEARTBEAT_MILLIS, new Heartbeat());
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Message message) {
    if (message instanceof Reading reading) {
      store(reading);
    } else if (message instanceof Bye bye) {
      persist(new State(state().readings(), Optional.empty()))
          .onSuccess(saved -> bye.replyTo().tell("ok"));
    } else if (message instanceof Command command && session != null) {
      session.tell(new Session.Command(command.text()));
    } else if (message instanceof History history) {
      history.replyTo().tell(state().readings());
    } else if (message instanceof Heartbeat && isSilent()) {
      // If the alert is not accepted, the next heartbeat tries again.
      finishFirst(
          alert()
              .compose(
                  accepted -> persist(new State(state().readings(), Optional.empty())),
                  refused -> Future.succeededFuture()));
    }
  }

  private void store(Reading reading) {
    session = reading.session();
    List<Integer> readings = new ArrayList<>(state().readings());
    if (reading.number() > readings.size()) {
      reading
          .replyTo()
          .fail(new IllegalStateException("Reading " + readings.size() + " is missing."));
      return;
    } else if (reading.number() == readings.size()) {
      readings.add(reading.degrees());
    }
    persist(new State(readings, Optional.of(Instant.now())))
        .onSuccess(
            saved -> {
              reading.replyTo().tell("ok");
              building.tell(new Building.Report(reading.degrees(), self()));
            });
  }

  private boolean isSilent() {
    return state().heardAt().filter(then -> then.plus(SILENCE).isBefore(Instant.now())).isPresent();
  }

  private Future<?> alert() {
    http = http == null ? vertx.createHttpClient() : http;
    return http.request(
            new RequestOptions()
                .setMethod(HttpMethod.POST)
                .setAbsoluteURI(alertUrl)
                .setTimeout(2_000))
        .compose(request -> request.send(id))
        .expecting(HttpResponseExpectation.SC_SUCCESS);
  }

  /**
   * A silent device would start no successor, so this does, if the actor moves before its alert.
   */
  @Override
  public Future<?> stop() {
    if (state().heardAt().isPresent()) {
      self().tell(new Heartbeat());
    }
    return Future.succeededFuture();
  }
}

package io.drl.vertx.examples.devices;

import io.drl.vertx.ActorRef;
import io.drl.vertx.DurableActor;
import io.drl.vertx.StateStore;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;

/**
 * Publishes the mean of a building's latest readings, and tells a device that is far above it to
 * cool.
 */
final class Building extends DurableActor<Building.Message, Building.State> {

  static final String TYPE = "building";

  private static final int WINDOW = 50;
  private static final int TOLERANCE_DEGREES = 5;

  sealed interface Message {}

  record Report(int degrees, ActorRef<Device.Message> device) implements Message {}

  /** The subscriber must be a key reference, since it is stored. */
  record Subscribe(ActorRef<Mean> subscriber, ActorRef<String> replyTo) implements Message {}

  record Mean(String building, double degrees) {}

  record State(Set<ActorRef<Mean>> subscribers) {}

  private final String name;
  private final Queue<Integer> latest = new ArrayDeque<>();

  Building(StateStore store, String name) {
    super(store, State.class, new State(Set.of()));
    this.name = name;
  }

  @Override
  protected void receive(Message message) {
    if (message instanceof Subscribe subscribe) {
      Set<ActorRef<Mean>> subscribers = new LinkedHashSet<>(state().subscribers());
      subscribers.add(subscribe.subscriber());
      persist(new State(subscribers)).onSuccess(saved -> subscribe.replyTo().tell("ok"));
    } else if (message instanceof Report report) {
      latest.add(report.degrees());
      if (latest.size() > WINDOW) {
        latest.remove();
      }
      Mean mean =
          new Mean(name, latest.stream().mapToInt(Integer::intValue).average().orElseThrow());
      state().subscribers().forEach(subscriber -> subscriber.tell(mean));
      if (report.degrees() > mean.degrees() + TOLERANCE_DEGREES) {
        report.device().tell(new Device.Command("cool"));
      }
    }
  }
}

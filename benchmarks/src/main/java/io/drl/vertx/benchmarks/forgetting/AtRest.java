package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A ring of idle actors, each of which keeps a reference, while nothing happens. */
public final class AtRest {
  private static final int ACTORS = Forked.QUICK ? 1000 : 100_000;
  private static final int SETTLING_SECONDS = Forked.QUICK ? 1 : 30;
  private static final int SECONDS = Forked.QUICK ? 3 : 90;

  private record Next(ActorRef<Next> member) {}

  private static final class Member extends ActorVerticle<Next> {
    private final List<Next> kept = new ArrayList<>(1);

    @Override
    protected void receive(Next next) {
      kept.add(next);
    }
  }

  private AtRest() {}

  /** Takes the pacer. */
  public static void main(String[] arguments) {
    Forked.measureOnSignal(
        () -> {
          ActorSystem system = Pacer.valueOf(arguments[0]).open(Vertx.vertx());
          List<ActorRef<Next>> ring = new ArrayList<>();
          for (int i = 0; i < ACTORS; i++) {
            ring.add(system.spawn(Member::new));
          }
          for (int i = 0; i < ACTORS; i++) {
            ring.get(i).tell(new Next(ring.get((i + 1) % ACTORS)));
          }
          Waiting.untilLive(system, ACTORS);
          return () -> {
            TimeUnit.SECONDS.sleep(SETTLING_SECONDS);
            JsonArray readings = CollectorTime.record(system, SECONDS);
            Trials.check("The number of live actors", ACTORS, system.statistics().getLive());
            Reference.reachabilityFence(ring);
            return JsonObject.of("actors", ACTORS, "readings", readings);
          };
        });
  }
}

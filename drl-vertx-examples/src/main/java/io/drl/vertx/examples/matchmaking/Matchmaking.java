package io.drl.vertx.examples.matchmaking;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.StopCause;
import io.drl.vertx.inspector.Inspector;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.io.PrintStream;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The demo: bots play thousands of games while the main thread watches the actors come and go. */
public final class Matchmaking {
  private static final int CONNECTIONS = 4_000;
  private static final long BOT_TURN_MILLIS = 1_500;
  private static final long HUMAN_TURN_MILLIS = 60_000;

  private Matchmaking() {}

  /** Runs the demo. With {@code --serve}, it then serves the game to browsers until interrupted. */
  public static void main(String[] args) throws TimeoutException {
    String flags = String.join(" ", args).strip();
    if (!flags.isEmpty() && !flags.equals("--serve")) {
      System.err.println("Usage: Matchmaking [--serve]");
      System.exit(2);
    }
    Vertx vertx = Vertx.vertx();
    boolean serving = false;
    try {
      playBots(vertx, CONNECTIONS, System.out);
      if (!flags.isEmpty()) {
        System.out.printf(
            "%nOpen http://127.0.0.1:%d/ in two tabs to play, and /inspector to see the actors.%nCtrl-C ends the server.%n",
            open(vertx, HUMAN_TURN_MILLIS).port());
        serving = true;
      }
    } finally {
      if (!serving) {
        vertx.close().await();
      }
    }
  }

  /** Deploys a lobby on a free port. */
  static Lobby open(Vertx vertx, long turnMillis) {
    Router router = Router.router(vertx);
    router.get("/").handler(request -> request.response().sendFile("matchmaking/index.html"));
    // No authentication, since the lobby listens on the loopback interface only.
    router.route("/inspector").handler(Inspector.create(ActorSystem.of(vertx)));
    Lobby lobby = new Lobby(router, turnMillis);
    vertx.deployVerticle(lobby).await();
    return lobby;
  }

  /** Plays until every connection has closed and every actor but the lobby has been collected. */
  static void playBots(Vertx vertx, int connections, PrintStream out) throws TimeoutException {
    ActorSystem system = ActorSystem.of(vertx);
    Lobby lobby = open(vertx, BOT_TURN_MILLIS);
    out.printf(
        "%,d WebSocket connections to 127.0.0.1:%d. Each game is a cycle of four actors,%nand no code stops any of them.%n%n",
        connections, lobby.port());
    out.printf("%8s %8s %8s %10s%n", "seconds", "live", "spawned", "collected");

    long start = System.nanoTime();
    long printer = vertx.setPeriodic(500, id -> printRow(out, start, system.statistics()));
    Bots bots = new Bots(lobby.port(), connections);
    Map<String, Integer> wins =
        vertx.deployVerticle(bots).compose(id -> bots.done()).await(2, TimeUnit.MINUTES);
    onlyLobbyLeft(vertx, system).await(2, TimeUnit.MINUTES);
    vertx.cancelTimer(printer);

    printRow(out, start, system.statistics());
    out.printf(
        "%nGames won by: %s%nNo game is left. Still live: %s%n",
        wins, system.statistics().getLiveByType());
    vertx.undeploy(lobby.deploymentID()).await();
  }

  private static Future<Void> onlyLobbyLeft(Vertx vertx, ActorSystem system) {
    Promise<Void> empty = Promise.promise();
    vertx.setPeriodic(
        20,
        id -> {
          if (system.statistics().getLive() == 1) {
            vertx.cancelTimer(id);
            empty.complete();
          }
        });
    return empty.future();
  }

  private static void printRow(PrintStream out, long start, DrlStatistics now) {
    out.printf(
        "%8.1f %,8d %,8d %,10d%n",
        (System.nanoTime() - start) / 1e9,
        now.getLive(),
        now.getSpawned(),
        now.getStops(StopCause.COLLECTED));
  }
}

package io.drl.vertx.examples.matchmaking;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorGraph;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.WebSocketClientOptions;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Clicks through the demo and its inspector page. */
class InspectorInBrowser extends PageTest {
  private final Vertx vertx = Vertx.vertx();
  private final ActorSystem system =
      ActorSystem.create(vertx, new DrlOptions().setNodeName("demo").setDebug(true));
  private final int port = Matchmaking.open(vertx, 3_600_000).port();

  /** Keeps what it is sent. */
  static final class Shelf extends Actor<Object> {
    private final Deque<Object> kept = new ArrayDeque<>();

    @Override
    protected void receive(Object message) {
      kept.add(message);
    }
  }

  /** Refers to more actors than the page draws. */
  static final class Warehouse extends Actor<Void> {
    private final Deque<ActorRef<Object>> shelves = new ArrayDeque<>();

    @Override
    public Future<?> start() {
      while (shelves.size() < 200) {
        shelves.add(spawn(Shelf::new));
      }
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Void nothing) {}
  }

  @BeforeEach
  void open() {
    browser.open("http://127.0.0.1:" + port + "/inspector");
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void followsGamesAsTheyComeAndGo() throws IOException {
    WebSocketClient client =
        vertx.createWebSocketClient(new WebSocketClientOptions().setMaxConnections(1_000));
    Deque<WebSocket> sockets = new ArrayDeque<>();
    for (int games : List.of(6, 15, 28, 44, 57, 66, 70, 61, 48, 41, 45, 56, 72, 85, 93, 96, 90)) {
      while (sockets.size() < 2 * games) {
        sockets.add(client.connect(port, "127.0.0.1", "/").await());
      }
      while (sockets.size() > 2 * games) {
        sockets.remove().close();
      }
      until(() -> assertThat(browser.texts("#types a")).contains("Game" + games));
    }
    assertThat(browser.texts("#chart polygon")).anyMatch(band -> band.endsWith(".Game"));

    system.collectNow().await(); // of the references that the lobby has forgotten
    browser.click("#types a[title$='.Game']");
    untilChosen("Game");
    assertThat(names()).contains("Player", "Game", "Clock");
    assertThat(browser.texts("#graph .keeps")).isNotEmpty();
    browser.screenshot(SCREENSHOTS.resolve("game.png"));

    browser.click("#path a");
    until(() -> assertThat(browser.texts("#path a")).hasSize(1));
    assertThat(browser.texts("#keeper")).containsAnyOf("hold", "timer");
    browser.screenshot(SCREENSHOTS.resolve("keeper.png"));

    browser.back();
    untilChosen("Game");
    Future.join(sockets.stream().map(WebSocket::close).toList()).await();
    until(() -> assertThat(browser.texts("#types a")).contains("Game0", "Player0"));
    until(() -> assertThat(browser.texts("#keeper")).containsExactly("stopped"));
    assertThat(browser.errors()).isEmpty();
    Reference.reachabilityFence(client);
  }

  @Test
  void drawsOnlyTheNearestOfARootsManyActors() throws IOException {
    vertx.deployVerticle(new Warehouse()).await();
    search("Warehouse");
    untilChosen("Warehouse");
    assertThat(browser.texts("#keeper")).containsExactly("root");
    assertThat(browser.texts("#extent").get(0)).contains("The nearest");
    assertThat(browser.download("#more-dot").lines()).hasSizeGreaterThan(400);
    browser.screenshot(SCREENSHOTS.resolve("root.png"));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void showsWhatUsersWroteAsText() throws IOException {
    String markup = "<img src=x><b>bold</b>";
    ActorRef<Object> shelf = system.spawn(Shelf::new);
    ActorRef<Object> item = system.spawn(Shelf::new);
    shelf.tell(item);
    item.release();
    search(item.address());
    until(() -> assertThat(browser.texts("#path a")).containsExactly("Shelf", "Shelf"));
    assertThat(browser.texts("#why pre").get(0)).contains("showsWhatUsersWroteAsText");
    browser.screenshot(SCREENSHOTS.resolve("origin.png"));

    system.register(markup, shelf).await();
    shelf.release();
    browser.click("#path a");
    until(() -> assertThat(String.join("", browser.texts("#detail"))).contains(markup));
    assertThat(browser.texts("img, b")).isEmpty();
    assertThat(browser.errors()).isEmpty();

    search(markup + "?");
    until(() -> assertThat(String.join("", browser.texts("#why .problem"))).contains(markup));
    assertThat(browser.errors()).anyMatch(error -> error.contains("404"));
    assertThat(browser.texts("img, b")).isEmpty();
  }

  /** Each message is the work that the next one waits for. */
  static final class Clerk extends Actor<Supplier<Future<?>>> {
    @Override
    protected void receive(Supplier<Future<?>> work) {
      finishFirst(work.get());
    }
  }

  @Test
  void showsMailboxesRestartsAndKeys() throws IOException {
    system.registerActorType(
        "clerk", new SpawnOptions().setOnFailure(FailurePolicy.RESTART), key -> new Clerk());
    Promise<Void> gate = Promise.promise();
    for (int waiting : List.of(7, 1_200)) {
      ActorRef<Supplier<Future<?>>> clerk =
          system.<Supplier<Future<?>>>getOrSpawn("clerk", "desk " + waiting).await();
      clerk.tell(() -> Future.failedFuture("A failure for the page to count"));
      for (int i = 0; i <= waiting; i++) {
        clerk.tell(gate::future);
      }
    }
    until(() -> assertThat(browser.texts("#mailboxes strong")).containsExactly("1,200", "7"));
    until(() -> assertThat(browser.texts("#totals div")).contains("Restarts2", "Keys2"));
    until(() -> assertThat(browser.texts("#restarts strong")).hasSize(2).containsOnly("1 restart"));

    browser.click("#mailboxes a");
    untilChosen("Clerk");
    until(() -> assertThat(String.join("", browser.texts("#detail"))).contains("finishFirst()"));
    untilText("#failures", "1 restart");
    untilText("#failures", "A failure for the page to count");
    browser.screenshot(SCREENSHOTS.resolve("mailboxes.png"));

    gate.complete();
    until(() -> assertThat(browser.texts("#mailboxes a")).isEmpty());
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void followsAGameUntilItsTabsAreClosed() throws IOException {
    String inspector = browser.tab();
    String first = browser.openTab("http://127.0.0.1:" + port + "/");
    until(() -> assertThat(system.statistics().getLive()).isEqualTo(2));
    String second = browser.openTab("http://127.0.0.1:" + port + "/");
    untilText("#state", "The game has begun");
    browser.moveTo(inspector);
    browser.click("#types a[title$='.Game']");
    untilChosen("Game");
    system.collectNow().await(); // of the references that the lobby has forgotten
    until(() -> assertThat(names()).containsExactlyInAnyOrder("Player", "Player", "Game", "Clock"));

    JsonObject exported = new JsonObject(browser.download("#json"));
    assertThat(exported.getJsonArray("actors"))
        .map(actor -> "#of=" + ((JsonObject) actor).getString("address"))
        .containsExactlyInAnyOrderElementsOf(
            browser.measure("#graph a", "e.getAttribute('href')").stream()
                .map(String::valueOf)
                .toList());
    assertThat(exported.getJsonArray("references")).hasSameSizeAs(browser.texts("#graph .link"));
    assertThat(browser.download("#dot")).isEqualTo(new ActorGraph(exported).toDot());

    browser.closeTab(first);
    browser.closeTab(second);
    browser.moveTo(inspector);
    until(() -> assertThat(browser.texts("#keeper")).containsExactly("stopped"));
    assertThat(names()).isEmpty();
    assertThat(browser.texts("#exports[hidden]")).hasSize(1);

    until(() -> assertThat(browser.texts("#types a")).contains("Game0"));
    browser.click("#types a[title$='.Game']");
    untilText("#why .problem", "Game is live now");
  }

  @Test
  void offersNoMoreSticksThanAreLeft() {
    List<String> tabs = new ArrayList<>();
    for (int live : List.of(2, 5)) {
      tabs.add(browser.openTab("http://127.0.0.1:" + port + "/"));
      until(() -> assertThat(system.statistics().getLive()).isEqualTo(live));
    }
    for (int turn = 0; turn < 5; turn++) {
      browser.moveTo(tabs.get(turn % 2));
      browser.click("button:nth-of-type(" + (turn < 4 ? 3 : 1) + "):enabled");
    }
    browser.moveTo(tabs.get(1));
    until(() -> assertThat(browser.texts("button:enabled")).containsExactly("1", "2"));
  }

  @Test
  void findsWhatAnOperatorTypes() {
    ActorRef<Object> shelf = system.spawn(Shelf::new);
    system.register("lobby", shelf).await();
    search("lobby");
    untilChosen("Shelf");
    browser.click("#matches a");
    untilChosen("Lobby");
    search("#" + shelf.address().substring(17));
    untilChosen("Shelf");
    search(shelf.address() + "000");
    untilText("#why .problem", "It has stopped, or never existed.");
    assertThat(names()).isEmpty();
  }
}

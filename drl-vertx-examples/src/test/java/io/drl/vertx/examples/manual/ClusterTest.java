package io.drl.vertx.examples.manual;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the snippets of the page on clusters, on a cluster of one. */
@Timeout(30)
class ClusterTest {
  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  // snippet: cluster-actor
  sealed interface RoomMessage {}

  record Post(String text, Instant at) implements RoomMessage {}

  record History(ActorRef<List<Post>> replyTo) implements RoomMessage {}

  // end snippet

  static class Room extends Actor<RoomMessage> {
    private final List<Post> posts = new ArrayList<>();

    Room(String topic) {
      posts.add(new Post(topic, Instant.now()));
    }

    @Override
    protected void receive(RoomMessage message) {
      if (message instanceof Post post) {
        posts.add(post);
      } else if (message instanceof History history) {
        history.replyTo().tell(List.copyOf(posts));
      }
    }
  }

  // snippet: cluster-open
  static ActorSystem open(Vertx vertx, String nodeName) {
    return ActorSystem.create(vertx, new DrlOptions().setNodeName(nodeName))
        .registerMessageType(RoomMessage.class)
        .registerActorType("room", Room::new);
  }

  // end snippet

  // snippet: cluster-spawn
  static Future<Void> openLobby(ActorSystem system) {
    Future<ActorRef<RoomMessage>> spawned = system.spawnAnywhere("room", "Welcome");
    return spawned.compose(room -> system.register("lobby", room));
  }

  static Future<List<Post>> readLobby(ActorSystem system) {
    Future<ActorRef<RoomMessage>> found = system.lookup("lobby");
    return found.compose(room -> room.ask(History::new));
  }

  // end snippet

  // snippet: cluster-losses
  static void rejoinIfPutOut(Vertx vertx, ActorSystem system) {
    system
        .nodeLosses()
        .handler(
            loss -> {
              if (loss.isSelf()) {
                system.close().onSuccess(closed -> rejoinIfPutOut(vertx, open(vertx, loss.node())));
              }
            });
  }

  // end snippet

  @Test
  void theLobbyLivesAsLongAsItsName() {
    ActorSystem system = open(vertx, "north");
    rejoinIfPutOut(vertx, system);
    openLobby(system).await();
    system.collectNow().await();
    assertThat(readLobby(system).await()).extracting(Post::text).containsExactly("Welcome");

    system.unregister("lobby").await();
    await().atMost(25, SECONDS).until(() -> system.statistics().getLive() == 0);
  }
}

package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.NoReplyException;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a failed ask says when its request went to another node. */
class FailedAsksAcrossNodesTest {
  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b");

  sealed interface Request {}

  /** Passes the reply reference to the first of some actors, or with none answers. */
  record PassOn(List<ActorRef<Request>> rest, ActorRef<Object> replyTo) implements Request {}

  /** Asks the first of some actors, and takes no message meanwhile. */
  record AskOn(List<ActorRef<Request>> rest, ActorRef<Object> replyTo) implements Request {}

  record AnswerLater(ActorRef<Object> replyTo) implements Request {}

  record Quit() implements Request {}

  record OnlyOnA(ActorRef<Object> replyTo) {}

  record Unregistered() {}

  private static final class Server extends Actor<Request> {
    private final String mode;

    Server(String mode) {
      this.mode = mode;
    }

    @Override
    public Future<?> start() {
      return mode.equals("broken")
          ? Future.failedFuture(new IOException("no database"))
          : Future.succeededFuture();
    }

    @Override
    protected void receive(Request request) {
      if (request instanceof PassOn pass) {
        pass.rest.get(0).tell(new PassOn(pass.rest.subList(1, pass.rest.size()), pass.replyTo));
        pass.replyTo.release();
      } else if (request instanceof AskOn ask && !ask.rest.isEmpty()) {
        finishFirst(
            ask.rest
                .get(0)
                .ask(replyTo -> new AskOn(ask.rest.subList(1, ask.rest.size()), replyTo), 4_000)
                .otherwiseEmpty());
      } else if (request instanceof AnswerLater later) {
        vertx
            .timer(1)
            .map(
                fired -> {
                  later.replyTo.tell(new Unregistered());
                  return true;
                });
      } else if (request instanceof Quit) {
        stopSelf();
      }
    }
  }

  private ActorSystem a;
  private ActorSystem b;

  @BeforeEach
  void open() {
    a =
        cluster
            .open("a")
            .registerMessageType(Request.class)
            .registerMessageType(OnlyOnA.class)
            .registerActorType("server", Server::new);
    b =
        cluster
            .open("b")
            .registerMessageType(Request.class)
            .registerActorType("server", Server::new);
  }

  private <M> ActorRef<M> server(String node, String mode) {
    return get(a.spawnOn(node, "server", mode));
  }

  private static NoReplyException noReply(Future<?> ask) {
    return (NoReplyException) failureOf(ask);
  }

  @Test
  void onlyARequestThatNoActorHasHadIsUndelivered() {
    ActorRef<Request> gone = server("b", "");
    gone.tell(new Quit());
    get(gone.stopped());
    assertThat(noReply(gone.ask(AnswerLater::new, 0)).isUndelivered()).isTrue();
    for (String node : List.of("a", "b")) {
      NoReplyException passedOn =
          noReply(
              this.<Request>server(node, "").ask(replyTo -> new PassOn(List.of(gone), replyTo), 0));
      assertThat(passedOn.isUndelivered()).isFalse();
      assertThat(passedOn).hasMessageContaining("has stopped");
    }
  }

  @Test
  void aReplyReferenceThatIsPassedToAKeyWhichRefusesItIsNotUndelivered() {
    b.registerKeyedType("keyed", new KeyOptions(), Server::new);
    ActorRef<Request> broken = a.keyRef("keyed", "broken");
    assertThat(noReply(broken.ask(AnswerLater::new)).isUndelivered()).isTrue();
    assertThat(
            noReply(
                    this.<Request>server("a", "")
                        .ask(replyTo -> new PassOn(List.of(broken), replyTo)))
                .isUndelivered())
        .isFalse();
  }

  @Test
  void theCauseTravels() {
    NoReplyException undecoded = noReply(server("b", "").ask(OnlyOnA::new, 0));
    assertThat(undecoded.isUndelivered()).isTrue();
    assertThat(undecoded.getCause()).hasMessageContaining("OnlyOnA is not registered");

    ActorRef<Request> broken = server("b", "broken");
    get(broken.stopped());
    assertThat(noReply(broken.ask(AnswerLater::new, 0)).getCause())
        .hasMessageContaining("no database");

    NoReplyException unsent = noReply(this.<Request>server("b", "").ask(AnswerLater::new, 0));
    assertThat(unsent.isUndelivered()).isFalse();
    assertThat(unsent.getCause()).hasMessageContaining("Unregistered");
  }

  @Test
  void aCycleOfAsksThroughTwoNodesIsNamed() {
    ActorRef<Request> there = server("b", "");
    ActorRef<Request> here = server("a", "");
    assertThat(failureOf(there.ask(replyTo -> new AskOn(List.of(here, there), replyTo), 3_000)))
        .isInstanceOf(TimeoutException.class)
        .hasMessageContainingAll("cycle of asks", here.address());
  }
}

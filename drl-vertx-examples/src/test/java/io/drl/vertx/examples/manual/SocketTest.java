package io.drl.vertx.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the guide's recipe of one actor for each socket, on both ends of a connection. */
@Timeout(30)
class SocketTest {
  private final Vertx vertx = Vertx.vertx();
  private final ActorSystem system = ActorSystem.of(vertx);
  private final NetClient client = vertx.createNetClient();

  // snippet: guide-socket
  static class Connection extends Actor<Buffer> {
    private final NetSocket socket;

    Connection(NetSocket socket) {
      this.socket = socket;
    }

    @Override
    public Future<?> start() {
      receiveFrom(socket, data -> data);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Buffer data) {
      finishFirst(socket.write(data)); // reads no faster than the peer does
    }
  }

  // end snippet

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void anAcceptedSocketKeepsItsActorUntilItCloses() {
    int port = listen(socket -> system.spawn(Connection::new, socket).release());
    assertEchoesUntilClosed(client.connect(port, "127.0.0.1").await());
  }

  @Test
  void aClientsSocketKeepsItsActorUntilItCloses() {
    Promise<NetSocket> accepted = Promise.promise();
    client
        .connect(listen(accepted::complete), "127.0.0.1")
        .onSuccess(socket -> system.spawn(Connection::new, socket).release());
    assertEchoesUntilClosed(accepted.future().await());
  }

  @Test
  void aSocketThatClosedBeforeTheStartKeepsNothing() {
    NetSocket socket = client.connect(listen(peer -> {}), "127.0.0.1").await();
    socket.close().await();
    system.spawn(Connection::new, socket).release();
    await().until(() -> system.statistics().getStops(StopCause.COLLECTED) == 1);
    socket.close(); // the socket, and with it the handlers, were reachable all along
  }

  private int listen(Handler<NetSocket> handler) {
    return vertx
        .createNetServer()
        .connectHandler(handler)
        .listen(0, "127.0.0.1")
        .await()
        .actualPort();
  }

  private void assertEchoesUntilClosed(NetSocket peer) {
    assertThat(echo(peer, "a")).isEqualTo("a");
    system.collectNow().await();
    assertThat(system.statistics().getLive()).isEqualTo(1);
    assertThat(echo(peer, "b")).isEqualTo("b");

    peer.close();
    await().until(() -> system.statistics().getStops(StopCause.COLLECTED) == 1);
  }

  private static String echo(NetSocket peer, String text) {
    Promise<Buffer> echoed = Promise.promise();
    peer.handler(echoed::complete).write(text);
    return echoed.future().await().toString();
  }
}

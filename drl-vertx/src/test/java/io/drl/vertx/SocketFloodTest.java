package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.net.NetClient;
import io.vertx.core.streams.ReadStream;
import io.vertx.core.streams.WriteStream;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A peer that writes as fast as it can is slowed down to the pace of the actor that reads it. */
@Tag("slow")
class SocketFloodTest {
  private static final long BYTES = 512L << 20;

  /** Takes a millisecond over every tenth message, and prints how much it has had. */
  static final class Slow extends Actor<Buffer> {
    private final ReadStream<Buffer> socket;
    private long bytes;
    private long messages;

    Slow(ReadStream<Buffer> socket) {
      this.socket = socket;
    }

    @Override
    public Future<?> start() {
      receiveFrom(socket, data -> data);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Buffer data) {
      bytes += data.length();
      if (++messages % 10 == 0) {
        finishFirst(vertx.timer(1));
      }
    }

    @Override
    public Future<?> stop() {
      System.out.println(stopCause() + " after " + bytes);
      return Future.succeededFuture();
    }

    public static void main(String[] arguments) {
      Vertx vertx = Vertx.vertx();
      Promise<StopCause> stopped = Promise.promise();
      Handler<ReadStream<Buffer>> accept =
          socket -> {
            ActorRef<Buffer> reader = ActorSystem.of(vertx).spawn(Slow::new, socket);
            reader.stopped().onComplete(stopped);
            reader.release();
          };
      NetClient tcp = vertx.createNetClient();
      WebSocketClient web = vertx.createWebSocketClient();
      WriteStream<Buffer> peer =
          arguments[0].equals("tcp")
              ? tcp.connect(
                      vertx
                          .createNetServer()
                          .connectHandler(accept::handle)
                          .listen(0, "127.0.0.1")
                          .await()
                          .actualPort(),
                      "127.0.0.1")
                  .await()
              : web.connect(
                      vertx
                          .createHttpServer()
                          .webSocketHandler(accept::handle)
                          .listen(0, "127.0.0.1")
                          .await()
                          .actualPort(),
                      "127.0.0.1",
                      "/")
                  .await();
      Buffer chunk = Buffer.buffer(new byte[1 << 16]);
      for (long sent = 0; sent < BYTES; sent += chunk.length()) {
        peer.write(chunk).await();
      }
      peer.end();
      stopped.future().await();
      Future.join(tcp.close(), web.close()).eventually(vertx::close).await();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "websocket"})
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void sixteenHeapsOfDataArrive(String kind) throws IOException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                Slow.class.getName(),
                kind)
            .redirectErrorStream(true)
            .start();
    try {
      assertThat(
              process
                  .inputReader()
                  .lines()
                  .filter(line -> line.contains(" after ") || line.contains("Error"))
                  .findFirst())
          .hasValue("COLLECTED after " + BYTES);
    } finally {
      process.destroyForcibly();
    }
  }
}

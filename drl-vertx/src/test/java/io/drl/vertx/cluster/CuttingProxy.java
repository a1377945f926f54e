package io.drl.vertx.cluster;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import java.nio.charset.StandardCharsets;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Forwards a loopback port, and drops each connection once so many bytes have gone through it. */
final class CuttingProxy implements AutoCloseable {
  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final NetClient client = vertx.createNetClient();
  private final AtomicInteger cuts = new AtomicInteger();
  private final Queue<String> traffic = new ConcurrentLinkedQueue<>();
  private final int bytesPerConnection;
  private final int port;

  CuttingProxy(int targetPort, int bytesPerConnection) {
    this.bytesPerConnection = bytesPerConnection;
    port =
        Waits.get(
                vertx
                    .createNetServer()
                    .connectHandler(
                        near -> {
                          near.pause();
                          client
                              .connect(targetPort, "127.0.0.1")
                              .onComplete(far -> join(near, far), refused -> near.close());
                        })
                    .listen(0, "127.0.0.1"))
            .actualPort();
  }

  int port() {
    return port;
  }

  int cuts() {
    return cuts.get();
  }

  /** Whether the text went to the target as it is. */
  boolean saw(String text) {
    return String.join("", traffic).contains(text);
  }

  @Override
  public void close() {
    Waits.get(vertx.close());
  }

  private void join(NetSocket near, NetSocket far) {
    AtomicInteger room = new AtomicInteger(bytesPerConnection);
    near.exceptionHandler(reset -> {}).closeHandler(closed -> far.close());
    far.exceptionHandler(reset -> {}).closeHandler(closed -> near.close());
    far.handler(near::write);
    near.handler(
        bytes -> {
          if (room.get() > 0) {
            Buffer passed = bytes.slice(0, Math.min(room.get(), bytes.length()));
            traffic.add(passed.toString(StandardCharsets.ISO_8859_1));
            far.write(passed);
            if (room.addAndGet(-passed.length()) == 0) {
              cuts.incrementAndGet();
              far.close();
            }
          }
        });
    near.resume();
  }
}

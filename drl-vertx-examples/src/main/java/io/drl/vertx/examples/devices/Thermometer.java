package io.drl.vertx.examples.devices;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** A simulated device. It sends one line at a time, and connects again if that gets no "ok". */
final class Thermometer {

  static final int READINGS = 50;

  private static final long PAUSE_MILLIS = 100;

  final String id;

  /** Whether it ends without saying so. */
  final boolean fallsSilent;

  final List<Integer> readings;
  final AtomicInteger acknowledged = new AtomicInteger();
  final AtomicInteger commands = new AtomicInteger();

  private final Vertx vertx;
  private final WebSocketClient client;
  private final IntSupplier port;
  private final Promise<Void> gone = Promise.promise();

  /** Every tenth is hot, and every seventh falls silent. */
  Thermometer(int number, String building, Vertx vertx, WebSocketClient client, IntSupplier port) {
    this.vertx = vertx;
    this.client = client;
    this.port = port;
    id = building + "/" + number;
    fallsSilent = number % 7 == 0;
    readings =
        IntStream.range(0, READINGS).mapToObj(i -> (number % 10 == 0 ? 35 : 19) + i % 3).toList();
  }

  /** Completes when it has sent everything and hung up. */
  Future<Void> run() {
    connect();
    return gone.future();
  }

  private void connect() {
    client
        .connect(port.getAsInt(), Gateway.HOST, "/" + id)
        .onComplete(
            socket -> {
              socket.textMessageHandler(text -> heard(socket, text));
              socket.exceptionHandler(broken -> socket.close());
              socket.closeHandler(closed -> connectLater());
              sendNext(socket);
            },
            refused -> connectLater());
  }

  private void connectLater() {
    if (!gone.future().isComplete()) {
      vertx.setTimer(PAUSE_MILLIS, timer -> connect());
    }
  }

  private void heard(WebSocket socket, String text) {
    if (text.equals("ok")) {
      acknowledged.incrementAndGet();
      vertx.setTimer(PAUSE_MILLIS, timer -> sendNext(socket));
    } else {
      commands.incrementAndGet();
    }
  }

  private void sendNext(WebSocket socket) {
    int next = acknowledged.get();
    if (next < READINGS) {
      socket.writeTextMessage(next + "," + readings.get(next));
    } else if (next == READINGS && !fallsSilent) {
      socket.writeTextMessage("bye");
    } else {
      gone.tryComplete();
      socket.close();
    }
  }
}

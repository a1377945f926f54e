package io.drl.vertx.examples.devices;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import io.vertx.core.http.ServerWebSocket;

/** One device's WebSocket. The device sends "number,degrees" or "bye", and gets "ok" for each. */
final class Session extends Actor<Session.Event> {

  sealed interface Event {}

  record Line(String text) implements Event {}

  record Command(String text) implements Event {}

  private final ServerWebSocket socket;
  private final ActorRef<Device.Message> device;

  Session(ServerWebSocket socket, ActorRef<Device.Message> device) {
    this.socket = socket;
    this.device = device;
  }

  @Override
  public Future<?> start() {
    receiveFrom(socket, frame -> new Line(frame.toString()));
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Event event) {
    if (event instanceof Command command) {
      socket.writeTextMessage(command.text());
    } else if (event instanceof Line line) {
      // After a failure the device connects again, and repeats its line.
      finishFirst(
          pass(line.text()).compose(socket::writeTextMessage).recover(failure -> socket.close()));
    }
  }

  private Future<String> pass(String line) {
    if (line.equals("bye")) {
      return device.ask(Device.Bye::new);
    } else if (!line.matches("[0-9]{1,9},-?[0-9]{1,3}")) {
      return Future.failedFuture("This is no reading: " + line);
    }
    String[] fields = line.split(",", -1);
    return device.ask(
        replyTo ->
            new Device.Reading(
                Integer.parseInt(fields[0]), Integer.parseInt(fields[1]), self(), replyTo));
  }
}

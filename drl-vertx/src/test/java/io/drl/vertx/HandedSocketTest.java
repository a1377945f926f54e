package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import io.vertx.core.parsetools.JsonParser;
import io.vertx.core.parsetools.RecordParser;
import io.vertx.core.streams.ReadStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An Actor that is spawned with a socket may read it through a parser, or with a handler. */
class HandedSocketTest extends ActorWork {
  private final Queue<String> received = new ConcurrentLinkedQueue<>();
  private final Promise<StopCause> stopped = Promise.promise();
  private NetClient tcp;

  private final class Reader<S extends ReadStream<?>> extends Actor<Object> {
    private final S source;
    private final BiFunction<Reader<S>, S, Future<?>> onStart;

    Reader(S source, BiFunction<Reader<S>, S, Future<?>> onStart) {
      this.source = source;
      this.onStart = onStart;
    }

    @Override
    public Future<?> start() {
      return onStart.apply(this, source);
    }

    Future<?> read(ReadStream<?> stream) {
      receiveFrom(stream, item -> item).onFailure(errors::add);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Object item) {
      received.add(item.toString());
    }
  }

  @BeforeEach
  void openClient() {
    tcp = vertx.createNetClient();
  }

  private <S extends ReadStream<?>> void spawn(
      ThreadingModel model, S source, BiFunction<Reader<S>, S, Future<?>> onStart) {
    ActorRef<Object> reader = system.spawn(on(model), () -> new Reader<>(source, onStart));
    reader.stopped().onSuccess(stopped::tryComplete);
    reader.release();
  }

  private int listen(Handler<NetSocket> accepted) {
    return await(vertx.createNetServer().connectHandler(accepted).listen(0, "127.0.0.1"))
        .actualPort();
  }

  private NetSocket connect(Handler<NetSocket> accepted) {
    return await(tcp.connect(listen(accepted), "127.0.0.1"));
  }

  private static RecordParser lines(NetSocket socket) {
    return RecordParser.newDelimited("\n", socket);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void linesThatCameBeforeTheStartFromAPeerThatHasGone(ThreadingModel model) {
    NetSocket peer =
        connect(
            socket ->
                spawn(
                    model,
                    socket.closeHandler(reached::complete),
                    (me, own) -> me.hold(gate.future()).compose(open -> me.read(lines(own)))));
    List<String> sent = IntStream.range(0, 100).mapToObj(Integer::toString).toList();
    await(peer.end(Buffer.buffer(String.join("\n", sent))));
    assertKeptUntilGate(stopped.future());
    assertCollected(stopped.future());
    assertThat(received).containsExactlyElementsOf(sent);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void manyShortConnectionsAndSomeThatSendNothing(ThreadingModel model) {
    int port = listen(socket -> spawn(model, socket, (me, own) -> me.read(lines(own))));
    for (int i = 0; i < 200; i++) {
      Buffer data = Buffer.buffer("line\n".repeat(i % 2 * 50));
      tcp.connect(port, "127.0.0.1").compose(peer -> peer.end(data)).onFailure(errors::add);
    }
    until(() -> system.statistics().getSpawned() == 200);
    untilLive(0);
    assertThat(received).hasSize(100 * 50);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aJsonParserThatTheSpawnerHasMade(ThreadingModel model) {
    NetSocket peer =
        connect(
            socket ->
                spawn(
                    model,
                    JsonParser.newParser(socket.closeHandler(reached::complete)).objectValueMode(),
                    (me, parser) -> me.hold(gate.future()).compose(open -> me.read(parser))));
    await(peer.end(Buffer.buffer("{\"a\":1} ".repeat(100))));
    assertKeptUntilGate(stopped.future());
    assertCollected(stopped.future());
    assertThat(received).hasSize(100);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aHandlerOfItsOwnKeepsItUntilTheSocketCloses(ThreadingModel model) {
    NetSocket peer =
        connect(
            socket ->
                spawn(
                    model,
                    socket,
                    (me, own) ->
                        Future.succeededFuture(own.handler(data -> reached.tryComplete()))));
    peer.write("hello");
    await(reached.future());
    assertKept(stopped.future());
    assertThat(await(system.whyAlive("Reader")).detail()).contains("closing of a socket");
    peer.close();
    assertCollected(stopped.future());
  }

  @Test
  void soDoesAHandlerOfTextMessages() {
    WebSocketClient web = vertx.createWebSocketClient();
    int port =
        await(
                vertx
                    .createHttpServer()
                    .webSocketHandler(
                        socket ->
                            spawn(
                                ThreadingModel.EVENT_LOOP,
                                socket,
                                (me, own) ->
                                    own.textMessageHandler(received::add)
                                        .writeTextMessage("ready")
                                        .onComplete(reached)))
                    .listen(0, "127.0.0.1"))
            .actualPort();
    WebSocket peer = await(web.connect(port, "127.0.0.1", "/"));
    await(reached.future());
    assertKept(stopped.future());
    peer.writeTextMessage("hello").compose(written -> peer.close());
    assertCollected(stopped.future());
    assertThat(received).containsExactly("hello");
    await(web.close());
  }

  @Test
  void aStartThatWaitsForDataWhichCameBeforeIt() {
    NetSocket peer =
        connect(
            socket ->
                spawn(
                    ThreadingModel.WORKER,
                    socket,
                    (me, own) -> {
                      blockAtGate();
                      Promise<Buffer> greeted = Promise.promise();
                      own.handler(greeted::tryComplete);
                      return greeted.future().map(data -> received.add(data.toString()));
                    }));
    await(peer.write("hello"));
    assertKeptUntilGate(stopped.future());
    until(() -> received.contains("hello"));
  }

  @Test
  void oneThatItOnlyWritesToKeepsNothing() {
    connect(socket -> spawn(ThreadingModel.EVENT_LOOP, socket, (me, own) -> own.write("bye")));
    assertCollected(stopped.future());
  }
}

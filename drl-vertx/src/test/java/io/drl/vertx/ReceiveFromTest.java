package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.AsyncResult;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.file.AsyncFile;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import io.vertx.core.parsetools.RecordParser;
import io.vertx.core.streams.ReadStream;
import io.vertx.core.streams.WriteStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code receiveFrom} delivers a whole stream, at the actor's pace, and then lets the actor go. */
@SuppressWarnings("JdkObsolete") // the StringBuffer is shared by threads
class ReceiveFromTest extends ActorWork {
  @TempDir Path folder;

  private final StringBuffer text = new StringBuffer();
  private final Promise<Object> ended = Promise.promise();

  /** Each stays reachable, or Vert.x would close it. */
  private NetClient tcp;

  private WebSocketClient web;

  /** A first draft of an actor for one socket: nothing pauses the socket on its way here. */
  private class Session extends Actor<String> {
    private final ReadStream<Buffer> socket;
    private final Future<?> ready;

    Session(ReadStream<Buffer> socket, Future<?> ready) {
      this.socket = socket;
      this.ready = ready;
    }

    @Override
    public Future<?> start() {
      return hold(ready)
          .map(
              loaded -> {
                receiveFrom(socket, Buffer::toString)
                    .onComplete(
                        (done, failure) -> {
                          self().tell("");
                          ended.complete(failure == null ? text.toString() : failure);
                        });
                return null;
              });
    }

    @Override
    protected void receive(String data) {
      text.append(data);
    }
  }

  @BeforeEach
  void openClients() {
    tcp = vertx.createNetClient();
    web = vertx.createWebSocketClient();
  }

  private int listenTcp(Handler<NetSocket> accepted) {
    return await(vertx.createNetServer().connectHandler(accepted).listen(0, "127.0.0.1"))
        .actualPort();
  }

  private int listenWeb(Handler<ServerWebSocket> accepted) {
    return await(vertx.createHttpServer().webSocketHandler(accepted).listen(0, "127.0.0.1"))
        .actualPort();
  }

  /** Connects to a server that gives its end of the connection to a handler. */
  private WriteStream<Buffer> connect(boolean webSocket, Handler<ReadStream<Buffer>> accepted) {
    return webSocket
        ? await(web.connect(listenWeb(accepted::handle), "127.0.0.1", "/"))
        : await(tcp.connect(listenTcp(accepted::handle), "127.0.0.1"));
  }

  private Future<StopCause> spawnSession(
      ThreadingModel model, ReadStream<Buffer> socket, Future<?> ready) {
    ActorRef<String> session = system.spawn(on(model), () -> new Session(socket, ready));
    Future<StopCause> stopped = session.stopped();
    session.release();
    return stopped;
  }

  private static String writeNumbers(WriteStream<Buffer> peer, int count) {
    StringBuilder all = new StringBuilder();
    for (int i = 0; i < count; i++) {
      peer.write(Buffer.buffer(i + ","));
      all.append(i).append(',');
    }
    return all.toString();
  }

  static Stream<Arguments> sockets() {
    return allThreadingModels()
        .flatMap(model -> Stream.of(Arguments.of(model, false), Arguments.of(model, true)));
  }

  @ParameterizedTest
  @MethodSource("sockets")
  void anAcceptedSocketKeepsItsActorUntilItCloses(ThreadingModel model, boolean webSocket) {
    Promise<StopCause> stopped = Promise.promise();
    WriteStream<Buffer> peer =
        connect(
            webSocket,
            socket -> spawnSession(model, socket, Future.succeededFuture()).onComplete(stopped));
    String sent = writeNumbers(peer, 500);
    until(() -> text.length() == sent.length());
    assertKept(stopped.future());
    assertThat(await(system.whyAlive("Session")).detail()).contains("a stream that has not ended");
    String more = writeNumbers(peer, 500);
    peer.end();
    assertThat(await(ended.future())).isEqualTo(sent + more);
    assertCollected(stopped.future());
  }

  @ParameterizedTest
  @MethodSource("sockets")
  void whatCameBeforeTheActorHadStartedIsNotLostThoughThePeerHasGone(
      ThreadingModel model, boolean webSocket) {
    Promise<StopCause> stopped = Promise.promise();
    WriteStream<Buffer> peer =
        connect(
            webSocket, socket -> spawnSession(model, socket, gate.future()).onComplete(stopped));
    String sent = writeNumbers(peer, 5);
    await(peer.end());
    await(system.collectNow());
    gate.complete();
    assertThat(await(ended.future())).isEqualTo(sent);
    assertCollected(stopped.future());
  }

  @ParameterizedTest
  @MethodSource("sockets")
  void aSocketThatHasClosedAlready(ThreadingModel model, boolean webSocket) {
    Promise<ReadStream<Buffer>> closed = Promise.promise();
    connect(
            webSocket,
            socket -> {
              Handler<Void> onClose = event -> closed.complete(socket);
              if (socket instanceof NetSocket net) {
                net.closeHandler(onClose);
              } else {
                ((ServerWebSocket) socket).closeHandler(onClose);
              }
            })
        .end();
    Future<StopCause> stopped =
        spawnSession(model, await(closed.future()), Future.succeededFuture());
    assertThat(await(ended.future())).isEqualTo("");
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aWebSocketThatBreaksFailsTheResultAfterItsData(ThreadingModel model) throws IOException {
    Promise<StopCause> stopped = Promise.promise();
    int port =
        listenWeb(
            socket -> spawnSession(model, socket, Future.succeededFuture()).onComplete(stopped));
    try (Socket peer = new Socket(InetAddress.getLoopbackAddress(), port)) {
      peer.getOutputStream()
          .write(
              String.join(
                      "\r\n",
                      "GET / HTTP/1.1",
                      "Host: localhost",
                      "Upgrade: websocket",
                      "Connection: Upgrade",
                      "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
                      "Sec-WebSocket-Version: 13",
                      "",
                      "")
                  .getBytes(StandardCharsets.US_ASCII));
      assertThat(peer.getInputStream().read(new byte[1024])).isPositive();
      peer.getOutputStream().write(new byte[] {(byte) 0x81, (byte) 0x81, 0, 0, 0, 0, 'x'});
      until(() -> text.length() == 1);
    }
    assertThat(await(ended.future())).isInstanceOf(HttpClosedException.class);
    assertCollected(stopped.future());
  }

  private Future<? extends ReadStream<Buffer>> open(boolean webSocket, int port) {
    return webSocket ? web.connect(port, "127.0.0.1", "/") : tcp.connect(port, "127.0.0.1");
  }

  private int listenAndSendAfterGate(boolean webSocket) {
    Handler<WriteStream<Buffer>> accepted =
        peer -> atGate().compose(open -> peer.write(Buffer.buffer("bye"))).eventually(peer::end);
    return webSocket ? listenWeb(accepted::handle) : listenTcp(accepted::handle);
  }

  @ParameterizedTest
  @MethodSource("sockets")
  void aSocketThatTheActorOpens(ThreadingModel model, boolean webSocket) {
    int port = listenAndSendAfterGate(webSocket);
    Object received =
        finishesAfterGate(
            model,
            me ->
                open(webSocket, port)
                    .compose(socket -> me.receiveFrom(socket, Buffer::toString))
                    .map(end -> List.copyOf(me.received)));
    assertThat(received).isEqualTo(List.of("bye"));
  }

  @ParameterizedTest
  @MethodSource("sockets")
  void oneThatItOpensAndGivesHandlersOfItsOwnKeepsItForTheLastOfThem(
      ThreadingModel model, boolean webSocket) {
    int port = listenAndSendAfterGate(webSocket);
    Future<StopCause> stopped =
        send(
            model,
            me ->
                open(webSocket, port)
                    .onSuccess(
                        socket -> {
                          socket.handler(text::append);
                          Handler<Void> onClose =
                              event -> report(me, Future.succeededFuture(text.toString()), ended);
                          if (socket instanceof NetSocket net) {
                            net.closeHandler(onClose);
                          } else {
                            ((WebSocket) socket).closeHandler(onClose);
                          }
                        }));
    assertKeptUntilGate(stopped);
    assertThat(await(ended.future())).isEqualTo("bye");
    assertCollected(stopped);
  }

  /** It reads the socket itself, and must find it flowing and whole. */
  private class OwnHandler extends Actor<Void> {
    private final Connection connection;

    OwnHandler(Connection connection) {
      this.connection = connection;
    }

    @Override
    public Future<?> start() {
      return hold(gate.future()).map(open -> connection.socket().handler(text::append));
    }

    @Override
    protected void receive(Void none) {}
  }

  private record Connection(ReadStream<Buffer> socket) {}

  @ParameterizedTest
  @MethodSource("sockets")
  void anActorThatSetsItsOwnHandlerGetsTheEarlyDataToo(ThreadingModel model, boolean webSocket) {
    WriteStream<Buffer> peer =
        connect(
            webSocket,
            socket -> system.spawn(on(model), OwnHandler::new, new Connection(socket)).release());
    await(peer.write(Buffer.buffer("early,")));
    await(system.collectNow());
    gate.complete();
    until(() -> text.toString().equals("early,"));
    peer.write(Buffer.buffer("late"));
    until(() -> text.toString().equals("early,late"));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFile(ThreadingModel model) throws IOException {
    String content =
        IntStream.range(0, 100_000).mapToObj(Integer::toString).collect(Collectors.joining(","));
    Path file = Files.writeString(folder.resolve("file"), content);
    Object read =
        finishes(
            model,
            me ->
                me.vertx
                    .fileSystem()
                    .open(file.toString(), new OpenOptions())
                    .compose(
                        source ->
                            me.receiveFrom(RecordParser.newDelimited(",", source), Buffer::toString)
                                .eventually(source::close))
                    .map(
                        end ->
                            me.received.stream()
                                .map(String::valueOf)
                                .collect(Collectors.joining(","))));
    assertThat(read).isEqualTo(content);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFileThatOtherCodeHasOpened(ThreadingModel model) throws IOException {
    String content = "x".repeat(1_000_000);
    AsyncFile file =
        await(
            vertx
                .fileSystem()
                .open(
                    Files.writeString(folder.resolve("file"), content).toString(),
                    new OpenOptions()));
    Future<StopCause> stopped = spawnSession(model, file, Future.succeededFuture());
    assertThat(await(ended.future())).isEqualTo(content);
    assertCollected(stopped);
    await(file.close());
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aBurstOnTheEventBusUntilTheConsumerIsUnregistered(ThreadingModel model) {
    List<Integer> numbers = IntStream.range(0, 20_000).boxed().toList();
    Object received =
        finishesAfterGate(
            model,
            me -> {
              MessageConsumer<Integer> consumer = me.vertx.eventBus().consumer("numbers");
              me.kept = consumer;
              Future<Void> end =
                  me.receiveFrom(
                      consumer,
                      message -> {
                        if (message.body() == numbers.size() - 1) {
                          atGate().onSuccess(open -> consumer.unregister());
                        }
                        return message.body();
                      });
              numbers.forEach(number -> me.vertx.eventBus().send("numbers", number));
              return end.map(done -> List.copyOf(me.received));
            });
    assertThat(received).isEqualTo(numbers);
  }

  /** A stream that has every item ready, and counts how many have been asked for. */
  private static final class Numbers implements ReadStream<Integer> {
    final AtomicInteger given = new AtomicInteger();
    private final int count;
    private final Throwable failure;
    private Handler<Integer> handler;
    private Handler<Void> endHandler;
    private Handler<Throwable> exceptionHandler;

    Numbers(int count, Throwable failure) {
      this.count = count;
      this.failure = failure;
    }

    @Override
    public ReadStream<Integer> fetch(long amount) {
      for (long i = 0; i < amount && handler != null; i++) {
        if (given.get() < count) {
          handler.handle(given.getAndIncrement());
        } else if (failure == null) {
          endHandler.handle(null);
        } else {
          exceptionHandler.handle(failure);
        }
      }
      return this;
    }

    @Override
    public ReadStream<Integer> handler(Handler<Integer> handler) {
      this.handler = handler;
      return this;
    }

    @Override
    public ReadStream<Integer> endHandler(Handler<Void> endHandler) {
      this.endHandler = endHandler;
      return this;
    }

    @Override
    public ReadStream<Integer> exceptionHandler(Handler<Throwable> exceptionHandler) {
      this.exceptionHandler = exceptionHandler;
      return this;
    }

    @Override
    public ReadStream<Integer> pause() {
      return this;
    }

    @Override
    public ReadStream<Integer> resume() {
      return fetch(Long.MAX_VALUE);
    }
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void itReadsNoFurtherWhileAMessageIsUnfinished(ThreadingModel model) {
    Numbers numbers = new Numbers(1_000, null);
    Errand.Script waitAtGate = me -> me.finishFirst(atGate());
    Future<StopCause> stopped =
        send(
            model,
            me ->
                report(
                    me,
                    me.receiveFrom(numbers, number -> number == 100 ? waitAtGate : number)
                        .map(end -> me.received.size()),
                    ended));
    await(reached.future());
    assertKept(stopped);
    assertThat(numbers.given.get()).isBetween(101, 120);
    gate.complete();
    assertThat(await(ended.future())).isEqualTo(999);
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFailureComesAfterTheItemsBeforeIt(ThreadingModel model) {
    Object outcome =
        finishes(
            model,
            me ->
                me.receiveFrom(new Numbers(3, new IOException("planned")), number -> number)
                    .transform(
                        (AsyncResult<Void> end) ->
                            Future.succeededFuture(
                                List.copyOf(me.received) + end.cause().getMessage())));
    assertThat(outcome).isEqualTo("[0, 1, 2]planned");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFunctionThatFailsCountsAsAnExceptionInReceive(ThreadingModel model) {
    Object received =
        finishes(
            model,
            me ->
                me.receiveFrom(new Numbers(3, null), number -> number == 1 ? null : number)
                    .map(end -> List.copyOf(me.received)));
    assertThat(received).isEqualTo(List.of(0, 2));
    assertThat(takeError()).hasMessageContaining("receiveFrom() returned null");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void itemsDoNotCountAgainstAMailboxCapacity(ThreadingModel model) {
    ActorRef<Object> errand = system.spawn(on(model).setMailboxCapacity(1), Errand::new);
    errand.tell(
        Errand.script(
            me ->
                report(
                    me,
                    me.receiveFrom(new Numbers(100, null), number -> number)
                        .map(end -> me.received.size()),
                    ended)));
    assertThat(await(ended.future())).isEqualTo(100);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aStopFailsTheResultAndMakesDeadLettersOfWhatWaits(ThreadingModel model) {
    Numbers numbers = new Numbers(5, null);
    Errand.Script stop = Errand::stopSelf;
    Future<StopCause> stopped =
        send(
            model,
            me ->
                me.receiveFrom(numbers, number -> number == 1 ? stop : number)
                    .onFailure(ended::complete));
    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
    assertThat((Throwable) await(ended.future()))
        .hasMessageContaining("stopped before its stream had ended");
    until(() -> system.statistics().getDeadLetters() == 3);
  }

  /** Fails on each exclamation mark. */
  private class Fragile extends Actor<String> {
    private final ReadStream<Buffer> socket;

    Fragile(ReadStream<Buffer> socket) {
      this.socket = socket;
    }

    @Override
    public Future<?> start() {
      receiveFrom(socket, Buffer::toString);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(String data) {
      if (data.equals("!")) {
        throw new IllegalArgumentException("planned");
      }
      text.append(data);
    }
  }

  @ParameterizedTest
  @MethodSource("sockets")
  void aRestartedActorGoesOnWithItsSocketAndLosesNothing(ThreadingModel model, boolean webSocket) {
    WriteStream<Buffer> peer =
        connect(
            webSocket,
            socket ->
                system
                    .spawn(on(model).setOnFailure(FailurePolicy.RESTART), Fragile::new, socket)
                    .release());
    peer.write(Buffer.buffer("!"));
    assertThat(takeError()).hasMessage("planned");
    String sent = writeNumbers(peer, 100);
    peer.end();
    untilLive(0);
    assertThat(text.toString()).isEqualTo(sent);
    assertThat(system.statistics().getRestarts()).isOne();
  }

  static Stream<Arguments> deadlocks() {
    Errand.Step direct = me -> me.receiveFrom(new Numbers(3, null), number -> number);
    Errand.Step composed =
        me ->
            me.vertx
                .timer(1)
                .compose(due -> me.receiveFrom(new Numbers(3, null), number -> number))
                .mapEmpty();
    return allThreadingModels()
        .flatMap(model -> Stream.of(Arguments.of(model, direct), Arguments.of(model, composed)));
  }

  @ParameterizedTest
  @MethodSource("deadlocks")
  void aStartThatWaitsForItsOwnStreamFailsWithTheRemedy(ThreadingModel model, Errand.Step start) {
    assertThat(await(system.spawn(on(model), () -> Errand.starting(start)).stopped()))
        .isEqualTo(StopCause.FAILED);
    assertThat(takeError()).hasMessageContaining("Add a callback to that result instead");
  }

  @ParameterizedTest
  @MethodSource("deadlocks")
  void soDoesAMessage(ThreadingModel model, Errand.Step work) {
    assertCollected(send(model, me -> me.finishFirst(work.run(me))));
    assertThat(takeError()).hasMessageContaining("Add a callback to that result instead");
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void soDoesAnAwaitInReceive() {
    assertCollected(
        send(
            ThreadingModel.VIRTUAL_THREAD,
            me -> me.receiveFrom(new Numbers(3, null), number -> number).await()));
    assertThat(takeError())
        .hasMessageContaining("await() was called on the result of receiveFrom()");
  }

  @Test
  void aSecondCallForOneStreamIsRefused() {
    Numbers numbers = new Numbers(3, null);
    assertCollected(
        send(
            ThreadingModel.EVENT_LOOP,
            me -> {
              me.receiveFrom(numbers, number -> number);
              me.receiveFrom(numbers, number -> number);
            }));
    assertThat(takeError()).hasMessageContaining("once for each stream");
  }
}

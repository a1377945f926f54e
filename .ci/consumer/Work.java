package hello;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.NetSocket;
import java.util.concurrent.TimeUnit;

/**
 * Has Actors do the kinds of work for which the library looks into Vert.x, and prints what comes of
 * it. The argument, if there is one, is their threading model.
 */
public class Work {
  private static final String HOST = "127.0.0.1";

  record Fetch(int port, ActorRef<String> replyTo) {}

  static class Fetcher extends Actor<Fetch> {
    private HttpClient client;

    @Override
    protected void receive(Fetch fetch) {
      client = vertx.createHttpClient();
      vertx
          .timer(10)
          .compose(fired -> vertx.executeBlocking(() -> "/"))
          .compose(path -> client.request(HttpMethod.GET, fetch.port(), HOST, path))
          .compose(request -> request.send().compose(HttpClientResponse::body))
          .onSuccess(body -> fetch.replyTo().tell(body.toString()))
          .onFailure(fetch.replyTo()::fail);
    }
  }

  static class Echo extends Actor<Buffer> {
    private final NetSocket socket;

    Echo(NetSocket socket) {
      this.socket = socket;
    }

    @Override
    public Future<?> start() {
      receiveFrom(socket, data -> data);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Buffer data) {
      socket.write(data);
    }
  }

  public static void main(String[] args) throws Exception {
    SpawnOptions options = new SpawnOptions();
    if (args.length > 0) {
      options.setThreadingModel(ThreadingModel.valueOf(args[0]));
    }
    Vertx vertx = Vertx.vertx();
    try {
      ActorSystem system = ActorSystem.of(vertx);
      fetch(vertx, system, options);
      echo(vertx, system, options);
      System.out.println("late callbacks: " + system.statistics().getLateCallbacks());
    } finally {
      vertx.close().await();
    }
  }

  /** The actor must outlast a collection during its request, and go despite its client. */
  private static void fetch(Vertx vertx, ActorSystem system, SpawnOptions options)
      throws Exception {
    Promise<HttpServerRequest> request = Promise.promise();
    var server = result(vertx.createHttpServer().requestHandler(request::complete).listen(0, HOST));
    ActorRef<Fetch> fetcher = system.spawn(options, Fetcher::new);
    Future<StopCause> stopped = fetcher.stopped();
    Future<String> body = fetcher.ask(replyTo -> new Fetch(server.actualPort(), replyTo));
    body.onFailure(request::tryFail);
    fetcher.release();
    var response = result(request.future()).response();
    result(system.collectNow());
    response.end("fetched");
    System.out.println(result(body) + ", " + result(stopped));
  }

  /** The actor must outlast a collection while its socket is open. */
  private static void echo(Vertx vertx, ActorSystem system, SpawnOptions options) throws Exception {
    Promise<StopCause> stopped = Promise.promise();
    Promise<Void> spawned = Promise.promise();
    var server =
        vertx
            .createNetServer()
            .connectHandler(
                socket -> {
                  ActorRef<Buffer> echo = system.spawn(options, Echo::new, socket.pause());
                  echo.stopped().onComplete(stopped);
                  echo.release();
                  spawned.complete();
                });
    int port = result(server.listen(0, HOST)).actualPort();
    var client = vertx.createNetClient();
    NetSocket socket = result(client.connect(port, HOST));
    result(spawned.future());
    result(system.collectNow());
    Promise<Buffer> echoed = Promise.promise();
    socket.handler(echoed::tryComplete).write("echoed");
    Buffer answer = result(echoed.future());
    result(client.close());
    System.out.println(answer + ", " + result(stopped.future()));
  }

  private static <T> T result(Future<T> future) throws Exception {
    return future.await(20, TimeUnit.SECONDS);
  }
}

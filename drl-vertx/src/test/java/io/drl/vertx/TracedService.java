package io.drl.vertx;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.tracing.TracingPolicy;
import java.util.function.Supplier;

/** The parts of a service in which a request passes two actors and ends in an HTTP call. */
public final class TracedService {
  /** The trace of one request to a front end that asks {@link Shop}, which asks {@link Stock}. */
  public static final String TRACE =
      "SERVER GET(CLIENT send(SERVER send(CLIENT send(SERVER send(CLIENT PUT(SERVER PUT))))))";

  private static final String HOST = "127.0.0.1";

  public record Order(ActorRef<String> replyTo) {}

  private TracedService() {}

  /** Asks the stock, and answers with what that said. */
  public static final class Shop extends ActorVerticle<Order> {
    private final ActorRef<Order> stock;

    public Shop(ActorRef<Order> stock) {
      this.stock = stock;
    }

    @Override
    protected void receive(Order order) {
      stock.<String>ask(Order::new).onSuccess(order.replyTo()::tell);
    }
  }

  /** Calls the server on a port, and answers with the body. */
  public static final class Stock extends ActorVerticle<Order> {
    private final int port;
    private HttpClient client;

    public Stock(int port) {
      this.port = port;
    }

    @Override
    public Future<?> start() {
      client = daemon(vertx::createHttpClient);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Order order) {
      hold(call(client, HttpMethod.PUT, port)).onSuccess(order.replyTo()::tell);
    }
  }

  /** Starts a server whose requests begin a trace or go on with one. */
  public static HttpServer serve(Vertx vertx, Supplier<Future<String>> answer) {
    return OneInstance.await(
        vertx
            .createHttpServer()
            .requestHandler(
                request ->
                    answer.get().otherwise(Throwable::toString).onSuccess(request.response()::end))
            .listen(0, HOST));
  }

  /** Sends a GET that has no span of its own. */
  public static Future<String> get(Vertx vertx, HttpServer server) {
    HttpClient client =
        vertx.createHttpClient(new HttpClientOptions().setTracingPolicy(TracingPolicy.IGNORE));
    return call(client, HttpMethod.GET, server.actualPort()).eventually(client::close);
  }

  private static Future<String> call(HttpClient client, HttpMethod method, int port) {
    return client
        .request(method, port, HOST, "/")
        .compose(request -> request.send().compose(HttpClientResponse::body))
        .map(Object::toString);
  }
}

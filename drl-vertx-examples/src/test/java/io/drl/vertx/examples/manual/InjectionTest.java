package io.drl.vertx.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Shows what the guide says of dependency injection: whose a client is, and when it closes. */
@Timeout(30)
class InjectionTest {
  private final Vertx vertx = Vertx.vertx();
  private final ActorSystem system = ActorSystem.of(vertx);
  private final Map<String, HttpClient> singletons = new ConcurrentHashMap<>();
  private final int port =
      vertx
          .createHttpServer()
          .requestHandler(request -> request.response().end())
          .listen(0, "127.0.0.1")
          .await()
          .actualPort();

  private final class Caller extends Actor<ActorRef<Integer>> {
    private final Supplier<HttpClient> provider;

    Caller(Supplier<HttpClient> provider) {
      this.provider = provider;
    }

    @Override
    protected void receive(ActorRef<Integer> replyTo) {
      provider
          .get()
          .request(HttpMethod.GET, port, "127.0.0.1", "/")
          .compose(HttpClientRequest::send)
          .onSuccess(response -> replyTo.tell(response.statusCode()))
          .onFailure(replyTo::fail);
    }
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void aLazySingletonClosesWithTheActorThatFirstAskedForIt() {
    assertThat(callOnce(this::singleton)).isEqualTo(200);
    assertThatThrownBy(() -> callOnce(this::singleton)).hasStackTraceContaining("closed");
  }

  @Test
  void anEagerOneOutlivesItsUsers() {
    singleton();
    assertThat(callOnce(this::singleton)).isEqualTo(200);
    assertThat(callOnce(this::singleton)).isEqualTo(200);
  }

  @Test
  void eachActorCanOpenASharedClient() {
    Supplier<HttpClient> shared =
        () -> vertx.createHttpClient(new HttpClientOptions().setShared(true));
    assertThat(callOnce(shared)).isEqualTo(200);
    assertThat(callOnce(shared)).isEqualTo(200);
  }

  private HttpClient singleton() {
    return singletons.computeIfAbsent("client", name -> vertx.createHttpClient());
  }

  /** Returns when the actor that made the call has been collected. */
  private int callOnce(Supplier<HttpClient> provider) {
    ActorRef<ActorRef<Integer>> caller = system.spawn(() -> new Caller(provider));
    Future<StopCause> stopped = caller.stopped();
    Future<Integer> status = caller.ask(replyTo -> replyTo);
    caller.release();
    assertThat(stopped.await()).isEqualTo(StopCause.COLLECTED);
    return status.await();
  }
}

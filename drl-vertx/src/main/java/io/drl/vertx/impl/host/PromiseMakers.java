package io.drl.vertx.impl.host;

import io.vertx.core.Completable;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.internal.http.WebSocketInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.internal.pool.Lease;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells by the code that makes them which promises of one context stand for no work. Those stay
 * reachable, and may never complete, so they keep the actor only once they have a callback. A
 * promise that is not recognised keeps it, so a change in Vert.x can cause a leak but no loss.
 * Thread-safe.
 *
 * <p>A look at the stack costs ten times what a future does. So it is taken only after a pool has
 * lent a connection on the context, which all of these but a consumer's follow.
 */
final class PromiseMakers {
  private static final StackWalker STACK = StackWalker.getInstance();
  private static final String HTTP = "io.vertx.core.http.impl.";
  private static final String SQL = "io.vertx.sqlclient.";
  private static final String REQUEST = HTTP + "HttpClientRequestImpl";
  private static final String CONNECTION = "io.vertx.core.net.impl.ConnectionBase";
  private static final Function<Object, @Nullable Object> CLOSE_FUTURE =
      HiddenFields.reader(CONNECTION, "closeFuture");
  private static final String CONSUMER = "io.vertx.core.eventbus.impl.MessageConsumerImpl";

  /** After so many promises in a row of other makers, the connection is taken to be returned. */
  private static final int PATIENCE = 64;

  private static final int MOST_FRAMES = 8;
  private static final List<String> LIBRARIES =
      List.of(
          "io.drl.vertx.impl.",
          "io.vertx.",
          "io.netty.",
          "io.reactivex.",
          "java.",
          "jdk.",
          "kotlin");

  private static final Awaited RESPONSE = Awaited.losable("the future of an HTTP response");
  private static final Awaited BODY = Awaited.losable("the future of the rest of an HTTP response");
  private static final Awaited HTTP_WORK = Awaited.losable("the future of an HTTP request");
  private static final Awaited SQL_WORK = Awaited.losable("the future of a database operation");

  /** What the result of a future says about its context. */
  private enum Result {
    POOLED_CONNECTION,
    HTTP_RESPONSE,
    TCP_SOCKET,
    WEB_SOCKET,
    OTHER
  }

  private static final ClassValue<Result> RESULTS =
      new ClassValue<>() {
        @Override
        protected Result computeValue(Class<?> type) {
          if (Lease.class.isAssignableFrom(type) || type.getName().startsWith(SQL + "impl.pool.")) {
            return Result.POOLED_CONNECTION;
          } else if (HttpClientResponse.class.isAssignableFrom(type)) {
            return Result.HTTP_RESPONSE;
          } else if (NetSocketInternal.class.isAssignableFrom(type)) {
            return Result.TCP_SOCKET;
          }
          return WebSocketInternal.class.isAssignableFrom(type) ? Result.WEB_SOCKET : Result.OTHER;
        }
      };

  private volatile int looksLeft;

  /** The responses of the requests that have not been sent. */
  private final Deque<ActorPromise<?>> unsent = new ArrayDeque<>(1);

  /** A request makes the promise of its response, and then that of its own end. */
  private @Nullable ActorPromise<?> responseWithoutEnd;

  /** A response that has just come, and that a WebClient may be about to follow. */
  private volatile @Nullable HttpClientResponse redirect;

  /** The application's frames behind the latest work, for the futures that Vert.x adds to it. */
  private volatile @Nullable String origin;

  /** A promise has completed, and its callbacks are about to run. */
  static void completed(ActorPromise<?> promise, @Nullable Object result) {
    ActorContext context = promise.actorContext();
    if (promise.awaited.origin() != null) {
      context.makers().origin = promise.awaited.origin();
    }
    if (result == null) {
      return;
    }
    Result kind = RESULTS.get(result.getClass());
    observed(context, result);
    if (kind == Result.TCP_SOCKET) {
      context.deployment.later(() -> spareBusConnection(result));
    } else if (kind == Result.WEB_SOCKET && !context.isEventLoopContext()) {
      // The close future of a worker's WebSocket is made on a stock context.
      ActorPromise<Void> closed = context.promiseOf(Awaited.WEB_SOCKET);
      Sockets.whenClosed(Objects.requireNonNull(Sockets.of(result)), closed::complete);
    }
  }

  /**
   * A callback is about to get a result, and may make promises for it. A second call does no harm.
   */
  static void observed(ActorContext context, @Nullable Object result) {
    Result kind = result == null ? Result.OTHER : RESULTS.get(result.getClass());
    if (kind == Result.POOLED_CONNECTION) {
      context.makers().looksLeft = PATIENCE;
    } else if (kind == Result.HTTP_RESPONSE
        && result instanceof HttpClientResponse response
        && response.statusCode() / 100 == 3) {
      context.makers().redirect = response;
    }
  }

  /**
   * A new consumer makes the promise of its registration and then asks for the executor. It may
   * never be registered, and if it is, another promise covers that.
   */
  static void spareConsumer(ActorContext context) {
    ActorPromise<?> newest = context.deployment.newestPromise();
    if (newest == null || newest.examined || !context.equals(newest.context())) {
      return;
    }
    newest.examined = true;
    if (!newest.isObserved() && isConstructorOf(CONSUMER, callers(1).get(0))) {
      newest.spare();
    }
  }

  /** The clustered bus connects to a node on the context that is first to send there. */
  private static void spareBusConnection(Object socket) {
    Object reader = Sockets.handlerOf(socket);
    if (reader != null
        && reader.getClass().getName().equals(HousekeepingTimers.BUS_CONNECTION)
        && CLOSE_FUTURE.apply(socket) instanceof ActorPromise<?> closed) {
      closed.spare();
    }
  }

  /** Unregistering gives a consumer a promise for its next registration. */
  static void spareConsumer(MessageConsumer<?> unregistered) {
    if (unregistered.completion() instanceof ActorPromise<?> next) {
      next.spare();
    }
  }

  /** Has a new promise hold as its maker calls for, and returns whether it has looked. */
  boolean examine(ActorPromise<?> promise) {
    if (looksLeft == 0) {
      return false;
    }
    promise.examined = true;
    spareFollowedRedirect();
    StackFrame maker = callers(1).get(0);
    String name = maker.getClassName();
    boolean ofPool = name.startsWith(HTTP) || name.startsWith(SQL);
    looksLeft = ofPool ? PATIENCE : Math.max(0, looksLeft - 1);
    if (isConstructorOf(REQUEST, maker)) {
      madeByRequest(promise);
    } else if (standsForNoWork(maker)) {
      promise.holdOnceObserved(
          name.startsWith(SQL) ? SQL_WORK : ofPool ? HTTP_WORK : Awaited.FUTURE);
    } else {
      promise.hold(describe(name));
    }
    if (ofPool && maker.getMethodName().equals("writeHead") && !isEndingRequest()) {
      wakeUnsent(); // one of them is sent in parts, and nothing shows which
    }
    return true;
  }

  /** A WebClient leaves that response paused for good. */
  private void spareFollowedRedirect() {
    HttpClientResponse response = redirect;
    if (response != null) {
      redirect = null;
      if (response.end() instanceof ActorPromise<?> end
          && callers(4 * MOST_FRAMES).stream()
              .anyMatch(frame -> frame.getMethodName().equals("handleFollowRedirect"))) {
        end.spare();
      }
    }
  }

  private static Awaited describe(String maker) {
    if (maker.equals(HTTP + "HttpClientResponseImpl")) {
      return BODY;
    }
    return maker.startsWith(HTTP) ? HTTP_WORK : maker.startsWith(SQL) ? SQL_WORK : Awaited.FUTURE;
  }

  private static boolean standsForNoWork(StackFrame maker) {
    if (isConstructorOf(CONNECTION, maker)) {
      // The close future of a pooled connection, which an upgrade makes on the request's context.
      return callers(MOST_FRAMES).stream()
          .takeWhile(frame -> frame.getMethodName().equals("<init>"))
          .anyMatch(frame -> frame.getClassName().matches(".*\\.Http2\\w*ClientConnection\\w*"));
    }
    return isConstructorOf(CONSUMER, maker)
        // The end of a transaction, which commit() and rollback() return.
        || isConstructorOf(SQL + "impl.TransactionImpl", maker)
        // Vert.x never completes this one.
        || (maker.getClassName().endsWith("Http2UpgradeClientConnection$UpgradingStream")
            && maker.getMethodName().equals("writeHead"));
  }

  /** No response can come before its request is sent. */
  private void madeByRequest(ActorPromise<?> promise) {
    ActorPromise<?> response;
    synchronized (this) {
      response = responseWithoutEnd;
      responseWithoutEnd = response == null ? promise : null;
      if (response == null) {
        unsent.add(promise);
      }
    }
    if (response == null) {
      promise.holdOnceObserved(RESPONSE);
    } else {
      promise.onComplete(new Sent(response));
      promise.holdOnceObserved(HTTP_WORK);
    }
  }

  /** Hears that a request has ended, or never will. */
  final class Sent implements Completable<Object> {
    private final ActorPromise<?> response;

    Sent(ActorPromise<?> response) {
      this.response = response;
    }

    @Override
    public void complete(Object ignored, @Nullable Throwable failure) {
      synchronized (PromiseMakers.this) {
        unsent.remove(response);
      }
      response.wake();
    }
  }

  private void wakeUnsent() {
    List<ActorPromise<?>> responses;
    synchronized (this) {
      responses = List.copyOf(unsent);
      unsent.clear();
    }
    responses.forEach(ActorPromise::wake);
  }

  private static boolean isEndingRequest() {
    return callers(MOST_FRAMES).stream()
        .anyMatch(
            frame -> frame.getClassName().equals(REQUEST) && frame.getMethodName().equals("end"));
  }

  private static boolean isConstructorOf(String type, StackFrame frame) {
    return frame.getClassName().equals(type) && frame.getMethodName().equals("<init>");
  }

  /** The innermost frames that are not of this package. */
  private static List<StackFrame> callers(int most) {
    return STACK.walk(
        frames ->
            frames
                .dropWhile(frame -> frame.getClassName().startsWith("io.drl.vertx.impl.host."))
                .limit(most)
                .toList());
  }

  /** Adds the application's frames that are making a future, or that began the work behind it. */
  Awaited withOrigin(Awaited awaited) {
    String frames =
        STACK.walk(
            all ->
                all.dropWhile(PromiseMakers::isOfLibrary)
                    .limit(MOST_FRAMES)
                    .map(frame -> frame.toStackTraceElement().toString())
                    .collect(Collectors.joining("\n")));
    if (!frames.isEmpty()) {
      origin = frames;
    }
    return new Awaited(awaited.name(), awaited.canBeLost(), origin);
  }

  private static boolean isOfLibrary(StackFrame frame) {
    String name = frame.getClassName();
    return LIBRARIES.stream().anyMatch(name::startsWith)
        || name.equals("io.drl.vertx.Actor")
        || name.equals("io.drl.vertx.ActorVerticle");
  }
}

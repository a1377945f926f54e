package io.drl.vertx.impl.monitoring;

import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.Host;
import io.vertx.core.Context;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.streams.ReadStream;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** One kind of event, offered to any number of listeners as streams. Thread-safe. */
public final class EventStream<T> {
  /** How many events a paused stream keeps. Past that it drops the oldest. */
  private static final int MOST_BUFFERED = 10_000;

  private final Vertx vertx;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private volatile boolean ended;

  EventStream(Vertx vertx) {
    this.vertx = vertx;
  }

  public boolean isObserved() {
    return !listeners.isEmpty();
  }

  /** Passes an event to each listener, later and on the listener's context. */
  void publish(T event) {
    listeners.forEach(listener -> listener.later(() -> listener.offer(event)));
  }

  /** Ends every stream. */
  void end() {
    ended = true;
    listeners.forEach(listener -> listener.later(listener::finish));
  }

  public ReadStream<T> stream() {
    return new Listener();
  }

  /** Like an event-bus consumer, it ends with the verticle that set its handler. */
  private final class Listener implements ReadStream<T> {
    private final ArrayDeque<T> buffer = new ArrayDeque<>();
    private volatile @Nullable Context context;
    private @Nullable Handler<T> handler;
    private @Nullable Handler<Void> endHandler;
    private Runnable untie = () -> {};
    private long demand = Long.MAX_VALUE;
    private boolean finished;

    @Override
    public synchronized ReadStream<T> handler(@Nullable Handler<T> next) {
      if (handler == null && next != null) {
        Context own = vertx.getOrCreateContext();
        context = own;
        untie =
            Host.closeWith(
                own,
                closed -> {
                  handler(null);
                  closed.succeed();
                });
        listeners.add(this);
        if (ended && demand > 0) {
          later(this::finish);
        }
      } else if (handler != null && next == null) {
        listeners.remove(this);
        untie.run();
        buffer.clear();
      }
      handler = next;
      return this;
    }

    @Override
    public synchronized ReadStream<T> pause() {
      demand = 0;
      return this;
    }

    @Override
    public ReadStream<T> resume() {
      return fetch(Long.MAX_VALUE);
    }

    @Override
    public synchronized ReadStream<T> fetch(long amount) {
      if (amount < 0) {
        throw new IllegalArgumentException("Cannot fetch " + amount + " events");
      }
      demand = demand + amount < 0 ? Long.MAX_VALUE : demand + amount;
      later(ended ? this::finish : this::deliver);
      return this;
    }

    @Override
    public synchronized ReadStream<T> endHandler(@Nullable Handler<Void> next) {
      endHandler = next;
      return this;
    }

    @Override
    public ReadStream<T> exceptionHandler(@Nullable Handler<Throwable> never) {
      return this;
    }

    void later(Runnable task) {
      Context own = context;
      try {
        if (own != null) {
          own.runOnContext(ignored -> task.run());
        }
      } catch (RejectedExecutionException vertxClosed) {
        listeners.remove(this);
      }
    }

    void offer(T event) {
      synchronized (this) {
        if (buffer.size() == MOST_BUFFERED) {
          buffer.removeFirst();
        }
        buffer.addLast(event);
      }
      deliver();
    }

    void finish() {
      synchronized (this) {
        finished = true;
      }
      deliver();
    }

    private void deliver() {
      for (Runnable call = nextCall(); call != null; call = nextCall()) {
        // On a duplicate, so that no event sees another's locals, and a failure ends only that
        // call.
        Contexts.dispatchOnDuplicate(Objects.requireNonNull(context), call);
      }
    }

    private synchronized @Nullable Runnable nextCall() {
      Handler<T> receiver = handler;
      Handler<Void> ending = endHandler;
      if (receiver != null && demand > 0 && !buffer.isEmpty()) {
        demand -= demand == Long.MAX_VALUE ? 0 : 1;
        T event = buffer.removeFirst();
        return () -> receiver.handle(event);
      } else if (receiver != null && finished && buffer.isEmpty()) {
        handler(null);
        return ending == null ? null : () -> ending.handle(null);
      }
      return null;
    }
  }
}

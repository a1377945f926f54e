package io.drl.vertx.impl.actor;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.StopCause;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.payload.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Who on this node waits for the actor of which key to stop. Guarded by the outside lock.
 *
 * <p>Each watch sends a question that is answered at that stop. The holder keeps only a node's
 * latest question for a key, and answers the earlier one with {@link #SUPERSEDED}. Its watchers
 * then wait with the later one, so that watching again and again piles nothing up.
 */
final class KeyWatches {

  static final String SUPERSEDED = "-";

  private final Node node;

  /** The watchers behind each pending question, oldest first. */
  private final Map<KeyRef<?>, List<Question>> pending = new HashMap<>();

  private static final class Question {
    private Set<Consumer<StopCause>> watchers = new LinkedHashSet<>(2);
  }

  KeyWatches(Node node) {
    this.node = node;
  }

  /** The question goes at once, and so ahead of what the caller sends next. */
  void add(KeyRef<?> key, Consumer<StopCause> watcher) {
    KeyRef<?> own = new KeyRef<>(node.sharding, key.type(), key.key());
    Question question = new Question();
    question.watchers.add(watcher);
    // As outside code of one loop, which keeps the answers in order and no actor awake.
    Contexts.onBehalfOf(
        node.loops.get(0).executor.context(),
        () -> {
          synchronized (node.outsideLock) {
            pending.computeIfAbsent(own, first -> new ArrayList<>(1)).add(question);
            own.<String, Signal>askFor(replyTo -> new Signal.Question(replyTo, true), 0)
                .onComplete(
                    (answer, failure) ->
                        node.loops
                            .get(0)
                            .executor
                            .execute(() -> answered(own, question, answer, failure)));
          }
        });
  }

  void remove(KeyRef<?> key, Consumer<StopCause> watcher) {
    synchronized (node.outsideLock) {
      pending.getOrDefault(key, List.of()).forEach(question -> question.watchers.remove(watcher));
    }
  }

  private void answered(
      KeyRef<?> key, Question question, @Nullable String answer, @Nullable Throwable failure) {
    List<Consumer<StopCause>> told;
    synchronized (node.outsideLock) {
      List<Question> questions = Objects.requireNonNull(pending.get(key));
      int place = questions.indexOf(question);
      questions.remove(place);
      if (SUPERSEDED.equals(answer) && place < questions.size()) {
        Question later = questions.get(place);
        question.watchers.addAll(later.watchers);
        later.watchers = question.watchers;
        return;
      } else if (questions.isEmpty()) {
        pending.remove(key);
      }
      told = List.copyOf(question.watchers);
    }
    StopCause cause = causeOf(answer, failure);
    told.forEach(watcher -> Contexts.guarded(() -> watcher.accept(cause)));
  }

  private StopCause causeOf(@Nullable String answer, @Nullable Throwable failure) {
    if (failure instanceof NoReplyException none
        && !none.isUndelivered()
        && !node.state.isStopping()) {
      return StopCause.NODE_LOST;
    }
    return Arrays.stream(StopCause.values())
        .filter(cause -> cause.name().equals(answer))
        .findFirst()
        .orElse(StopCause.UNKNOWN);
  }
}

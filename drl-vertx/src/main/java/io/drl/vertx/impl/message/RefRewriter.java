package io.drl.vertx.impl.message;

import io.drl.vertx.ActorRef;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One pass over a value that offers each reference in it for replacement. Owned by its caller. */
public abstract class RefRewriter {
  /** How deep records and containers that can hold references may be nested. */
  public static final int MAX_DEPTH = 512;

  private int depth;

  /** How many values the walk has visited. */
  private int steps;

  private @Nullable SharedParts shared;

  /** The record component being walked, for error messages. */
  @Nullable RecordComponent component;

  /** Whether the value's class alone shows that a walk would find nothing. */
  public static boolean isOpaque(Object value) {
    return Plan.BY_CLASS.get(value.getClass()) == Plan.OPAQUE;
  }

  /** Returns the reference to put in place of this one, or the same one to leave it. */
  protected abstract ActorRef<?> replace(ActorRef<?> ref);

  /** Lets a subclass know its own kind of reference, which is faster than finding the plan. */
  protected boolean isReference(Object value) {
    return false;
  }

  /** Called for an object whose references cannot be replaced. */
  protected void unreadable(String why) {
    throw new IllegalArgumentException(why);
  }

  /** Whether to look inside an array, a collection or a map. */
  protected boolean enters(Object container) {
    return true;
  }

  /** Names the record component that holds the current reference, or gives the fallback. */
  protected final String where(String fallback) {
    return component == null
        ? fallback
        : "field '%s' of %s"
            .formatted(component.getName(), component.getDeclaringRecord().getName());
  }

  /** Returns the value itself if nothing inside it was replaced, and a copy otherwise. */
  public final Object rewrite(Object value) {
    steps++;
    if (isReference(value)) {
      return replace((ActorRef<?>) value);
    }
    Plan plan = Plan.BY_CLASS.get(value.getClass());
    if (plan == Plan.OPAQUE) {
      return value;
    }
    if (++depth > MAX_DEPTH) {
      throw new TooDeep(value.getClass());
    }
    Object result = shared == null ? null : shared.resultOf(value);
    if (result == null) {
      int before = steps;
      double skippedBefore = shared == null ? 0 : shared.skipped;
      result = plan.rewrite(value, this);
      if (depth > 1 && steps - before >= SharedParts.SMALLEST) {
        shared = shared == null ? new SharedParts(false) : shared;
        shared.walked(value, result, steps - before + shared.skipped - skippedBefore);
      }
    }
    depth--;
    return result;
  }

  /**
   * Whether places of the result share references, though there are few enough for each to have its
   * own.
   */
  protected final boolean isWorthRepeating() {
    return shared != null && shared.isWorthRepeating();
  }

  /** Has this walk, which is a second one, give each place its own references. */
  protected final void repeatSharedParts() {
    shared = new SharedParts(true);
  }

  final @Nullable Object rewriteNullable(@Nullable Object value) {
    if (value == null) {
      steps++;
      return null;
    }
    return rewrite(value);
  }

  /** Ends a walk that has passed {@link #MAX_DEPTH}. */
  static final class TooDeep extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    TooDeep(Class<?> type) {
      super(
          "The message is nested more than %d deep at a %s, or contains itself. Flatten it."
              .formatted(MAX_DEPTH, type.getName()));
    }
  }

  /** Rewrites a value with a function that replaces each reference. */
  public static Object replaceEach(Object value, UnaryOperator<ActorRef<?>> replacement) {
    return new RefRewriter() {
      @Override
      protected ActorRef<?> replace(ActorRef<?> ref) {
        return replacement.apply(ref);
      }
    }.rewrite(value);
  }

  /** The remedy for a class that has a reference in a field. */
  public static String howToMakeARecord(Class<?> type) {
    boolean kotlin =
        Arrays.stream(type.getAnnotations())
            .anyMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"));
    return kotlin
        ? "Make the class a record: a data class with the annotation @JvmRecord."
        : "Make the class a record.";
  }
}

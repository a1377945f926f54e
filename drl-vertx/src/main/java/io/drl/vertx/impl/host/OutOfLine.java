package io.drl.vertx.impl.host;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a call that the JIT compiler does not inline. Stateless.
 *
 * <p>It would otherwise copy the event bus and Netty's queues into each method that can reach them.
 * For a program that spawns and stops actors, that was twenty methods of 30 KB each.
 */
public final class OutOfLine {
  /** Not final: the compiler does not look behind a method handle that is no constant. */
  @SuppressWarnings("FieldCanBeFinal")
  private static MethodHandle run = findRun();

  private OutOfLine() {}

  public static void run(Runnable call) {
    try {
      run.invokeExact(call);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable undeclared) {
      throw new IllegalStateException(undeclared);
    }
  }

  /** The same for a call that has a result. */
  public static <T> T get(Supplier<T> call) {
    Result<T> result = new Result<>(call);
    run(result);
    return Objects.requireNonNull(result.value);
  }

  private static final class Result<T> implements Runnable {
    private final Supplier<T> call;
    private @Nullable T value;

    Result(Supplier<T> call) {
      this.call = call;
    }

    @Override
    public void run() {
      value = call.get();
    }
  }

  private static MethodHandle findRun() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Runnable has no method run()", e);
    }
  }
}

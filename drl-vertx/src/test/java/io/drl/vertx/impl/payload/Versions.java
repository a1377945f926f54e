package io.drl.vertx.impl.payload;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;

/** Compiles versions of message classes, each in a class loader of its own. */
public final class Versions {
  private Versions() {}

  /**
   * The class {@code M}, with the given members and a {@code sample} method that returns the
   * expression.
   */
  public static Class<?> compile(Path folder, String members, String sample) {
    try {
      Path own = Files.createTempDirectory(folder, "version");
      Path file =
          Files.writeString(
              own.resolve("M.java"),
              "import java.util.*; import io.drl.vertx.*; public class M { %s public static Object sample(ActorRef<String> ref) { return %s; } }"
                  .formatted(members, sample));
      assertThat(
              javax.tools.ToolProvider.getSystemJavaCompiler()
                  .run(null, null, null, "-proc:none", "-nowarn", file.toString()))
          .isZero();
      return new URLClassLoader(new URL[] {own.toUri().toURL()}, Versions.class.getClassLoader())
          .loadClass("M");
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  public static Object sample(Class<?> version, ActorRef<?> ref) {
    try {
      return version.getMethod("sample", ActorRef.class).invoke(null, ref);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}

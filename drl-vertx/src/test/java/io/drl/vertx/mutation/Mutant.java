package io.drl.vertx.mutation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/**
 * One shipping class with a fault put into its source.
 *
 * @param source its path below {@code impl}, without the ending
 * @param edits pieces of the source, each followed by what replaces it. White space may differ.
 */
public record Mutant(String source, List<String> edits) {
  private static final Path IMPL = Path.of("src/main/java/io/drl/vertx/impl");

  public static Mutant of(String source, String... edits) {
    return new Mutant(source, List.of(edits));
  }

  /**
   * Calls a method of a new instance of a test class, in a class loader that has this fault.
   * Assertions are off there, so that the test has to notice by itself.
   *
   * @param folder an empty one, for the compiler
   * @return what the method throws, or null
   */
  public Throwable thrownBy(Class<?> test, String methodName, Path folder) throws Exception {
    List<URL> path = new ArrayList<>();
    for (Path entry : compileInto(folder)) {
      path.add(entry.toUri().toURL());
    }
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      loader.clearAssertionStatus();
      Thread.currentThread().setContextClassLoader(loader);
      Class<?> faulty = loader.loadClass(test.getName());
      Constructor<?> constructor = faulty.getDeclaredConstructor();
      Method method = faulty.getDeclaredMethod(methodName);
      constructor.setAccessible(true);
      method.setAccessible(true);
      method.invoke(constructor.newInstance());
      return null;
    } catch (InvocationTargetException failed) {
      return failed.getCause();
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
  }

  /** Returns this JVM's class path, with the folder in front. */
  private List<Path> compileInto(Path folder) throws IOException {
    Path original = IMPL.resolve(source + ".java");
    String text = Files.readString(original);
    for (int i = 0; i < edits.size(); i += 2) {
      Matcher piece = patternOf(edits.get(i)).matcher(text);
      assertThat(piece.results().count()).as("places in %s with: %s", source, edits.get(i)).isOne();
      text = piece.replaceFirst(Matcher.quoteReplacement(edits.get(i + 1)));
    }
    Path changed = Files.writeString(folder.resolve(original.getFileName()), text);
    String classPath = System.getProperty("java.class.path");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-cp",
                classPath,
                "-d",
                "" + folder,
                "" + changed);
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    List<Path> path = new ArrayList<>(List.of(folder));
    Arrays.stream(classPath.split(File.pathSeparator)).map(Path::of).forEach(path::add);
    return path;
  }

  private static Pattern patternOf(String piece) {
    return Pattern.compile(
        Pattern.compile("\\w+|\\S")
            .matcher(piece)
            .results()
            .map(token -> Pattern.quote(token.group()))
            .collect(Collectors.joining("\\s*")));
  }
}

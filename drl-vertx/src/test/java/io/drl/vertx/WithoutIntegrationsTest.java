package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.message.RxRefs;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs actors in a JVM that has none of the optional dependencies, and no Flight Recorder. */
class WithoutIntegrationsTest {
  private static final String OPTIONAL =
      "(rxjava|reactive-streams|vertx-(rx|web|junit5|codegen)|micrometer|junit).*\\.jar";

  record Question(List<Object> anything, ActorRef<String> replyTo) {}

  static final class Program extends ActorVerticle<Question> {
    @Override
    protected void receive(Question question) {
      question.replyTo.tell("answered");
    }

    public static void main(String[] args) {
      Vertx vertx = Vertx.vertx();
      try {
        ActorRef<Question> actor = ActorSystem.of(vertx).spawn(Program::new);
        System.out.println(
            actor.<String>ask(replyTo -> new Question(List.of(actor), replyTo)).await());
        Future<StopCause> stopped = actor.stopped();
        actor.release();
        System.out.println(stopped.await());
        RxRefs.wrap(actor); // as when another node sends an Rx reference
      } catch (IllegalStateException e) {
        System.out.println(e.getMessage());
      } finally {
        vertx.close().await();
      }
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theCoreRunsAndNamesWhatAnRxReferenceNeeds() throws IOException {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !new File(entry).getName().matches(OPTIONAL))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "--limit-modules=java.se,jdk.unsupported",
                "-ea",
                "-cp",
                classPath,
                Program.class.getName())
            .redirectErrorStream(true)
            .start();
    try {
      assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .containsSubsequence("answered", "COLLECTED", "Add io.vertx:vertx-rx-java3");
    } finally {
      process.destroy();
    }
  }
}

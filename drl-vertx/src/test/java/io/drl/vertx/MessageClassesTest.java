package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.With;
import io.vertx.core.Promise;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.function.Function;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A message of the user's own class arrives whole, or is refused with the remedy. */
@SuppressWarnings("serial")
class MessageClassesTest extends OneInstance {
  static final class Roster extends LinkedHashSet<ActorRef<Object>> {
    String title;
  }

  static final class Directory extends HashMap<String, ActorRef<Object>> {
    int revision;
  }

  static final class Crew extends ArrayList<ActorRef<Object>> {
    ActorRef<Object> captain;
  }

  static final class Solo extends AbstractList<ActorRef<Object>> {
    private final Object[] only;
    String instrument = "oboe";

    Solo(ActorRef<Object> member) {
      only = new Object[] {member};
    }

    @Override
    @SuppressWarnings("unchecked")
    public ActorRef<Object> get(int index) {
      return (ActorRef<Object>) only[index];
    }

    @Override
    public int size() {
      return 1;
    }
  }

  /** Sends a message, and checks that the receiver has a working copy of the reference in it. */
  @SuppressWarnings("unchecked")
  private <T> T arrived(T message, Function<T, ActorRef<Object>> member) {
    Promise<T> arrived = Promise.promise();
    ScriptedActor.Script use =
        me -> {
          T copy = (T) me.kept.get(0);
          member.apply(copy).ask(Ping::new).map(copy).onComplete(arrived);
        };
    ActorRef<Object> own = member.apply(message);
    system.spawn(ScriptedActor::new).tell(new With(message, use));
    T copy = await(arrived.future());
    assertThat(member.apply(copy)).isNotSameAs(own);
    assertThat(member.apply(message)).isSameAs(own);
    return copy;
  }

  @Test
  void aCloneableSetKeepsItsClassAndFields() {
    Roster roster = new Roster();
    roster.title = "night shift";
    roster.add(system.spawn(ScriptedActor::new));

    assertThat(arrived(roster, set -> set.iterator().next()).title).isEqualTo("night shift");
  }

  @Test
  void aCloneableMapKeepsItsClassAndFields() {
    Directory directory = new Directory();
    directory.revision = 7;
    directory.put("desk", system.spawn(ScriptedActor::new));

    assertThat(arrived(directory, map -> map.get("desk")).revision).isEqualTo(7);
  }

  @Test
  void aCollectionThatCannotBeClonedIsRefused() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> actor.tell(new Solo(actor)))
        .withMessageContainingAll("Solo", "instrument");
    actor.release();
    untilLive(0);
  }

  @Test
  void aReferenceInACollectionsOwnFieldIsRefusedEvenIfItHasNoElements() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Crew crew = new Crew();
    crew.captain = actor;

    assertThatIllegalArgumentException()
        .isThrownBy(() -> actor.tell(crew))
        .withMessageContaining("Crew");
    crew.add(actor);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> actor.tell(crew))
        .withMessageContaining("Crew");
  }

  /** The Kotlin compiler marks each class with kotlin.Metadata, which is all that is looked at. */
  @Test
  void onlyTheErrorForAKotlinClassNamesJvmRecord(@TempDir Path folder) throws Exception {
    Path metadata =
        Files.writeString(
            folder.resolve("Metadata.java"),
            """
            package kotlin;
            import java.lang.annotation.*;
            @Retention(RetentionPolicy.RUNTIME) public @interface Metadata {}
            """);
    Path greet =
        Files.writeString(
            folder.resolve("Greet.java"),
            "@kotlin.Metadata public class Greet { public io.drl.vertx.ActorRef<?> replyTo; }");
    String[] arguments = {"-proc:none", "-d", folder.toString(), "" + metadata, "" + greet};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);

    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      Object message = loader.loadClass("Greet").getConstructor().newInstance();
      message.getClass().getField("replyTo").set(message, actor);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> actor.tell(message))
          .withMessageContainingAll("Greet", "@JvmRecord");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> actor.tell(new UsageErrorsTest.NoRecord(actor)))
        .withMessageNotContaining("@JvmRecord");
  }
}

package io.drl.vertx.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** What happened in one JVM. Nothing is buffered, so a kill loses no line. Thread-safe. */
final class Journal {
  /** Each kind of line, with its fields. */
  enum Event {
    /** The label of an actor that this JVM is about to deploy. */
    SPAWNED,
    /** A note, just before {@code tell}. */
    TOLD,
    /** A note for which {@code tell} threw, and the exception. */
    REFUSED,
    /** A note, and the label of the actor that got it. */
    HANDLED,
    /** A note, the target's address and the reason. */
    DEAD_NOTE,
    /** The class of any other message, the target's address and the reason. */
    DEAD_OTHER,
    /** An address and the cause. */
    STOPPED,
    /** A name and its actor's label, after {@code register} succeeded. */
    REGISTERED,
    /** A name and its actor's label, before {@code unregister}. */
    FREEING,
    /** A call that may fail while the cluster is disturbed, and its exception. */
    CALL_FAILED,
    /** A counter's key, just before a request to add one. */
    ADDING,
    /** A counter's key, the value that it answered, and when the request began. */
    CONFIRMED,
    /** A counter's key, whether the request is known to be undelivered, and its failure. */
    NOT_CONFIRMED,
    /** Why this node is out of the cluster. */
    PUT_OUT,
    /** Something that must never happen. */
    ERROR
  }

  /** One line. All JVMs read the same clock. */
  record Entry(String jvm, long millis, Event event, List<String> fields) {
    String field(int index) {
      return fields.get(index);
    }
  }

  private final OutputStream file;

  Journal(Path folder, String jvm) throws IOException {
    file = new FileOutputStream(path(folder, jvm).toFile(), true);
  }

  synchronized void write(Event event, Object... fields) {
    StringBuilder line = new StringBuilder();
    line.append(System.currentTimeMillis()).append('\t').append(event);
    for (Object field : fields) {
      line.append('\t').append(String.valueOf(field).replace('\t', ' ').replace('\n', ' '));
    }
    try {
      file.write(line.append('\n').toString().getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the whole lines, in order. A kill may have cut the last one short. */
  static void read(Path folder, String jvm, Consumer<Entry> reader) throws IOException {
    String text = Files.readString(path(folder, jvm));
    text.substring(0, text.lastIndexOf('\n') + 1)
        .lines()
        .map(line -> List.of(line.split("\t", -1)))
        .map(
            words ->
                new Entry(
                    jvm,
                    Long.parseLong(words.get(0)),
                    Event.valueOf(words.get(1)),
                    words.subList(2, words.size())))
        .forEach(reader);
  }

  private static Path path(Path folder, String jvm) {
    return folder.resolve(jvm + ".journal");
  }
}

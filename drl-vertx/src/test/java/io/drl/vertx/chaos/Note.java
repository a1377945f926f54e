package io.drl.vertx.chaos;

import static java.util.stream.Collectors.joining;

import io.drl.vertx.ActorRef;
import java.util.List;

/** The message of all traffic. It names actors by label, and counts for each sender and target. */
record Note(String from, String to, int number, Purpose purpose, List<Contact> contacts) {
  /** What the receiver does with the contacts. */
  enum Purpose {
    /** Sends each a note, and releases it. */
    GREET,
    /** Keeps them for life. */
    KEEP,
    /** Ties the first into a cycle with a new actor, which then greets the others. */
    PAIR
  }

  record Contact(String label, ActorRef<Note> ref) {}

  /** All of the content, so that a changed note does not pass for the original. */
  String text() {
    String labels = contacts.stream().map(Contact::label).collect(joining(","));
    return from + " " + to + " " + number + " " + purpose + ":" + labels;
  }

  /** The parts of a {@link #text} that say where it belongs. */
  record Heading(String from, String to, int number) {
    static Heading of(String text) {
      String[] words = text.split(" ", -1);
      return new Heading(words[0], words[1], Integer.parseInt(words[2]));
    }
  }
}

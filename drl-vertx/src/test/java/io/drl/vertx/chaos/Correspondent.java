package io.drl.vertx.chaos;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.chaos.Journal.Event;
import io.drl.vertx.chaos.Note.Contact;
import io.drl.vertx.chaos.Note.Purpose;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** An actor that does what notes ask, and records each one that it sends or handles. */
class Correspondent extends ActorVerticle<Note> {
  static final String TYPE = "correspondent";

  final Journal journal;
  final Supplier<String> labels;
  final List<Contact> kept = new ArrayList<>();
  private final String label;
  private final Map<String, Integer> told = new HashMap<>();

  Correspondent(Journal journal, Supplier<String> labels, String label) {
    this.journal = journal;
    this.labels = labels;
    this.label = label;
    journal.write(Event.SPAWNED, label);
  }

  @Override
  protected final void receive(Note note) {
    journal.write(Event.HANDLED, note.text(), label);
    List<Contact> contacts = note.contacts();
    if (note.purpose() == Purpose.KEEP) {
      kept.addAll(contacts);
      return;
    }
    if (note.purpose() == Purpose.PAIR) {
      Contact partner = spawnHere();
      send(partner, Purpose.KEEP, contacts);
      send(contacts.get(0), Purpose.KEEP, List.of(partner));
      send(partner, Purpose.GREET, contacts.subList(1, contacts.size()));
      partner.ref().release();
    } else {
      contacts.forEach(contact -> send(contact, Purpose.GREET, List.of()));
    }
    contacts.forEach(contact -> contact.ref().release());
  }

  final Contact spawnHere() {
    String child = labels.get();
    return new Contact(child, spawn(() -> new Correspondent(journal, labels, child)));
  }

  final void send(Contact target, Purpose purpose, List<Contact> contacts) {
    int number = told.merge(target.label(), 1, Integer::sum);
    Note note = new Note(label, target.label(), number, purpose, List.copyOf(contacts));
    journal.write(Event.TOLD, note.text());
    try {
      target.ref().tell(note);
    } catch (IllegalStateException e) {
      journal.write(Event.REFUSED, note.text(), e);
    }
  }
}

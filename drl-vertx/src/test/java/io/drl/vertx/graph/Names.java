package io.drl.vertx.graph;

import java.util.ArrayList;
import java.util.List;

/** The names that are registered. Each is used once. Thread-safe. */
final class Names {
  /** One registration. */
  static final class Name {
    final String text;
    final Life actor;

    /** Set before it is unregistered. */
    private volatile boolean withdrawn;

    private Name(String text, Life actor) {
      this.text = text;
      this.actor = actor;
    }

    boolean mayBeFree() {
      return withdrawn || actor.isLeaving();
    }
  }

  private final List<Name> registered = new ArrayList<>();
  private int made;

  synchronized Name next(Life actor) {
    return new Name("name-" + made++, actor);
  }

  synchronized void add(Name name) {
    registered.add(name);
  }

  /** Null if there is none. */
  synchronized Name any(Dice dice) {
    return registered.isEmpty() ? null : dice.among(registered);
  }

  /** Takes the oldest, to be unregistered. Null unless there are more than so many. */
  synchronized Name withdraw(int kept) {
    if (registered.size() <= kept) {
      return null;
    }
    Name oldest = registered.remove(0);
    oldest.withdrawn = true;
    return oldest;
  }
}

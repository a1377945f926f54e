package io.drl.vertx.chaos;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.chaos.Journal.Event;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Registers, frees and looks up names on one node, one call at a time, and knows which it holds.
 * Each registration has a new local actor, which only the name keeps. Thread-safe, and blocking.
 */
final class NameTraffic {
  static final List<String> CONTENDED = List.of("shared-0", "shared-1", "shared-2", "shared-3");

  /** The answer for a name that no actor has, or that could not be had since it is taken. */
  static final String NONE = "-";

  /** Marks a claim whose last call failed in a way that leaves open whether it took effect. */
  static final String UNSURE = "?";

  private static final long PAUSE_MILLIS = 100;

  /** How much goes on between commands. */
  enum Mode {
    STILL,
    BUSY,
    /** Frees no contended name: in a split, {@code unregister} could hit another node's claim. */
    KEEPING
  }

  record Who(ActorRef<String> replyTo) {}

  private static final class Named extends ActorVerticle<Who> {
    private final String label;

    Named(String label) {
      this.label = label;
    }

    @Override
    protected void receive(Who who) {
      who.replyTo().tell(label);
      who.replyTo().release();
    }
  }

  private final ActorSystem system;
  private final Journal journal;
  private final Supplier<String> labels;
  private final Random random;
  private final String lifelong;
  private final List<String> choices = new ArrayList<>(CONTENDED);
  private final Map<String, String> claims = new HashMap<>();
  private volatile Mode mode = Mode.STILL;

  NameTraffic(ActorSystem system, Journal journal, Supplier<String> labels, String jvm, long seed) {
    this.system = system;
    this.journal = journal;
    this.labels = labels;
    random = new Random(seed);
    lifelong = lifelongName(jvm);
    choices.addAll(namesOf(system.nodeName()));
  }

  /** The name that a JVM registers first, and never frees. */
  static String lifelongName(String jvm) {
    return "of-" + jvm;
  }

  /** The names that only the JVMs of one node compete for. */
  static List<String> namesOf(String node) {
    return List.of(node + "-0", node + "-1", node + "-2");
  }

  void start() {
    var unused =
        Executors.newSingleThreadScheduledExecutor()
            .scheduleWithFixedDelay(this::step, 0, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Waits for the call that is under way, and gives the label for each name that it holds. */
  JsonObject switchTo(Mode next) {
    mode = next;
    synchronized (this) {
      return new JsonObject(new HashMap<>(claims));
    }
  }

  /** Gives the new holder's label, or {@link #NONE}. */
  synchronized String register(String name) {
    String label = labels.get();
    ActorRef<Who> actor = system.spawn(() -> new Named(label));
    try {
      system.register(name, actor).await();
      journal.write(Event.REGISTERED, name, label);
      claims.put(name, label);
      return label;
    } catch (Exception e) {
      if (e instanceof TimeoutException) {
        claims.put(name, UNSURE + label);
      } else if (String.valueOf(e.getMessage()).contains("' is taken")) {
        return NONE;
      }
      throw e;
    } finally {
      actor.release();
    }
  }

  synchronized void unregister(String name) {
    String label = claims.get(name);
    disown(name);
    try {
      system.unregister(name).await();
    } catch (Exception e) {
      if (label != null) {
        claims.put(name, UNSURE + label);
      }
      throw e;
    }
  }

  /** Gives a claim up without a call, since another node has the name or is about to free it. */
  synchronized void disown(String name) {
    String label = claims.remove(name);
    if (label != null) {
      journal.write(Event.FREEING, name, label);
    }
  }

  /** Gives the label that the actor itself answers with, or {@link #NONE}. */
  String lookup(String name) {
    ActorRef<Who> actor;
    try {
      actor = system.<Who>lookup(name).await();
    } catch (RuntimeException e) {
      if (String.valueOf(e.getMessage()).contains("No actor is registered")) {
        return NONE;
      }
      throw e;
    }
    try {
      return actor.<String>ask(Who::new).await();
    } finally {
      actor.release();
    }
  }

  private synchronized void step() {
    if (mode == Mode.STILL) {
      return;
    }
    String name =
        claims.containsKey(lifelong) ? choices.get(random.nextInt(choices.size())) : lifelong;
    String claim = claims.get(name);
    try {
      if (random.nextInt(3) == 0) {
        lookup(name);
      } else if (claim == null) {
        register(name);
      } else if (!claim.startsWith(UNSURE) && (mode == Mode.BUSY || !CONTENDED.contains(name))) {
        unregister(name);
      }
    } catch (Exception e) {
      journal.write(Event.CALL_FAILED, name, e);
    }
  }
}

package io.drl.vertx.codecs;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the coordinator of a trial and the nodes of its actors send each other. Its lists are never
 * changed once it is sent.
 */
public sealed interface TrialMessage {
  /** The first wire format that has these. */
  int FIRST_FORMAT = 3;

  /** How many actors and refobs it names. */
  long size();

  /** How much is read of an actor. */
  enum Depth {
    /** The marked refobs to it, or all if none is marked. */
    MARKED,
    /** All listed refobs to it. */
    OWNERS,
    /** All its facts. */
    FACTS,
    /** All listed refobs to it, and from now on its ticks are held back. */
    PAUSED
  }

  /** What a reading found. */
  enum State {
    /** A root, a lasting pin or its stop keeps it, and it is marked for the end of that. */
    KEPT,
    /** Its facts are no snapshot. */
    AWAKE,
    IDLE,
    /** It is not there. */
    GONE
  }

  /**
   * One actor as a trial sees it. Its key is left out if that has lingered.
   *
   * @param partial whether {@code listed} has only the marked refobs, and there are others
   * @param compactions how many refobs to it have been forgotten, which dates a {@link Mark}
   * @param listed the refobs that other actors have to it
   * @param watched the actors on other nodes that keep it for as long as they can act
   * @param holds null if it has no weak hold
   * @param facts null but for {@link Depth#FACTS}
   */
  record Reading(
      Address actor,
      State state,
      boolean partial,
      long compactions,
      List<Refob> listed,
      List<Address> watched,
      @Nullable Holds holds,
      @Nullable Snapshot facts) {
    /** One that says nothing but the state. */
    public static Reading of(Address actor, State state) {
      return new Reading(actor, state, false, 0, List.of(), List.of(), null, null);
    }

    /** How many actors and refobs it names. */
    public long size() {
      long size = 1L + listed.size() + watched.size();
      if (facts != null) {
        size += facts.inbound().size();
        for (Snapshot.Outbound each : facts.outbound()) {
          size += 1 + each.createdUsing().size();
        }
      }
      return size;
    }
  }

  /**
   * The weak holds of one actor.
   *
   * @param pausableIn the milliseconds until its ticks may be held back
   * @param keyUses grows whenever its key is asked for, or is 0 if it has no key
   */
  record Holds(boolean ticks, long pausableIn, long keyUses) {}

  /**
   * Asks for the readings of some of the receiver's actors.
   *
   * @param extraMillis how much longer than usual a pause may last, since the set is very large
   */
  record Read(long request, Depth depth, long extraMillis, List<Address> actors)
      implements TrialMessage {
    @Override
    public long size() {
      return actors.size();
    }
  }

  /** Answers a {@link Read}. It may leave actors out, and may add their owners after them. */
  record Readings(long request, List<Reading> readings) implements TrialMessage {
    @Override
    public long size() {
      return readings.stream().mapToLong(Reading::size).sum();
    }
  }

  /** The counts of an actor at its snapshot. While they stand, none of its holds has been used. */
  record Counts(Address actor, long handled, long keyUses) {}

  /**
   * Asks the receiver to hold back the weak holds of its actors whose counts stand, until the
   * {@link Decision}.
   *
   * @param holders every node that is asked this
   */
  record Confirm(long request, long trial, NodeSet holders, List<Counts> actors)
      implements TrialMessage {
    @Override
    public long size() {
      return actors.size();
    }
  }

  /** Answers a {@link Confirm} with the actors that it could not confirm. */
  record Confirmed(long request, List<Address> refused) implements TrialMessage {
    @Override
    public long size() {
      return refused.size();
    }
  }

  /** Gives up the confirmed holds of a trial, but for those of the spared actors, which resume. */
  record Decision(long coordinator, long trial, NodeSet holders, List<Address> spared)
      implements TrialMessage {
    @Override
    public long size() {
      return spared.size();
    }
  }

  /** A refob on the path to a keeper, with the count of its target when that was first read. */
  record Mark(Refob refob, long compactions) {}

  /**
   * Ends a trial at the receiver.
   *
   * @param awake keepers that are to be tried again when they go idle
   * @param paused actors whose ticks may go on
   */
  record Conclusion(List<Mark> marks, List<Address> awake, List<Address> paused)
      implements TrialMessage {
    @Override
    public long size() {
      return (long) marks.size() + awake.size() + paused.size();
    }
  }
}

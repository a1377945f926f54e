package io.drl.vertx.impl.directory;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.cluster.Membership;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.HashSet;
import java.util.Set;

/**
 * One attempt to take a name or a key. It asks each member that is not lost, once. Owned by the
 * system actor.
 *
 * <p>A member names the nodes that it knows before it answers. So the members are listed again
 * after the last answer, and two claimers that have a member in common ask each other.
 */
final class Claim {

  private static final long SHORTEST_WAIT_MILLIS = 10;
  private static final long LONGEST_WAIT_MILLIS = 500;

  /** Completes when the attempt is over, and the name is taken if it has succeeded. */
  final Promise<Void> ended = Promise.promise();

  private final String name;
  private final long deadline;
  private final Directory directory;
  private final Tenure tenure;
  private final Claimant claimant;
  private final Set<Long> asked = new HashSet<>();
  private final Set<Long> agreed = new HashSet<>();
  private Promise<Long> objector = Promise.promise();
  private Runnable cancelWait = () -> {};
  private long waitMillis = SHORTEST_WAIT_MILLIS;
  private boolean yielded;

  Claim(String name, long deadline, Directory directory, Tenure tenure, Claimant claimant) {
    this.name = name;
    this.deadline = deadline;
    this.directory = directory;
    this.tenure = tenure;
    this.claimant = claimant;
  }

  /** This node has agreed to another's claim of the same name. */
  void yieldToRival() {
    yielded = true;
  }

  boolean hasYielded() {
    return yielded;
  }

  /** Asks the members that have yet to agree. Gives the first that has the name, or else 0. */
  Future<Long> askMembers() {
    Promise<Long> round = Promise.promise();
    objector = round;
    listMembers();
    return round.future().andThen(over -> cancelWait.run());
  }

  private void listMembers() {
    Promise<Long> round = objector;
    claimant
        .held(directory.members(tenure))
        .onComplete(
            (members, failure) -> {
              if (failure != null) {
                round.tryFail(failure);
              } else if (!round.future().isComplete()) {
                goOn(members);
              }
            });
  }

  private void goOn(Membership members) {
    cancelWait.run();
    if (members.putOut() && tenure == Tenure.UNTIL_LOST) {
      objector.fail(NoReplyException.undelivered(Membership.PUT_OUT, null));
    } else if ((members.complete() || members.putOut()) && agreed.containsAll(members.joined())) {
      objector.complete(0L);
    } else if (claimant.isClosing() || claimant.scheduler().nowMillis() > deadline) {
      objector.fail(NoReplyException.undelivered(whyUnconfirmed(), null));
    } else {
      cancelWait = claimant.scheduler().after(waitMillis, this::listMembers);
      waitMillis = Math.min(2 * waitMillis, LONGEST_WAIT_MILLIS);
      members.joined().stream().filter(asked::add).toList().forEach(this::ask);
    }
  }

  private void ask(long member) {
    claimant
        .held(claimant.objectsToClaim(member, name))
        .onComplete(
            (objects, failure) -> {
              if (failure != null) {
                asked.remove(member);
              } else if (objects) {
                objector.tryComplete(member);
              } else if (agreed.add(member) && agreed.size() == asked.size()) {
                listMembers();
              }
            });
  }

  private String whyUnconfirmed() {
    return "This node could not take %s, since %s."
        .formatted(
            Key.isName(name) ? Key.ofName(name) : "the name '" + name + "'",
            claimant.isClosing()
                ? "it is closing"
                : "a member that may have it does not answer. That lasts until the member answers or is lost");
  }
}

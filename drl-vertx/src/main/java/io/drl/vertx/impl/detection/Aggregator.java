package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Gossip.Receptionist;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.List;

/**
 * One node's snapshot aggregator: it finds the finalized actors among that node's snapshots, alone
 * and with the summaries of other nodes. Owned by one thread, and deterministic.
 *
 * <p>Every query first catches up with the changes so far. Verdicts that this finds are kept for
 * {@link #detect}, so call that after any change.
 */
public final class Aggregator {

  /**
   * Says that an actor has terminated.
   *
   * @param handled how many application messages it had handled, by its snapshot
   */
  public record Verdict(Address actor, long handled) {}

  /** The way to the other nodes' aggregators. */
  public interface Peers {
    /**
     * Delivers a message once and in order, however late. It must not call back into the sender.
     */
    void send(long node, Gossip message);
  }

  private final long node;
  private final Work work = new Work();
  private final SummaryUnion union = new SummaryUnion(work);
  private final SummaryExchange exchange;
  private final Summarizer summarizer;
  private final Snapshots snapshots;
  private final Worklist<Receptionist> answers = new Worklist<>();
  private List<Verdict> verdicts = new ArrayList<>();
  private boolean changed;

  /**
   * Starts with no snapshots and no reachable nodes.
   *
   * @param node this node's incarnation
   * @param heuristic whether to run the paper's Algorithm 2 in place of Algorithm 1
   * @param parentForm whether summaries go to one parent, not to every node; all nodes must agree
   */
  public Aggregator(long node, boolean heuristic, boolean parentForm, Peers peers) {
    this.node = node;
    exchange = new SummaryExchange(node, parentForm, peers, union);
    summarizer = new Summarizer(exchange.draft(), work);
    snapshots = new Snapshots(node, heuristic, work, summarizer);
  }

  /**
   * Replaces the actor's last snapshot.
   *
   * @throws IllegalArgumentException if the actor is a root or on another node
   */
  public void put(Snapshot snapshot) {
    snapshots.put(snapshot);
    changed = true;
  }

  /** Forgets the actor's snapshot, if there is one. */
  public void withdraw(Address actor) {
    snapshots.withdraw(actor);
    changed = true;
  }

  /**
   * Returns the actors that have become finalized, and forgets their snapshots. They must then
   * release their refobs, since what they own now counts as having an absent owner.
   */
  public List<Verdict> detect() {
    catchUp();
    if (verdicts.isEmpty()) {
      return List.of();
    }
    List<Verdict> found = verdicts;
    verdicts = new ArrayList<>();
    return found;
  }

  /** Sends what has changed since the last call to the reachable nodes that need it. */
  public void gossip() {
    catchUp();
    exchange.gossip();
    // A node that stops being a parent has dropped summaries.
    changed = true;
  }

  /** Whether {@link #gossip} would send anything. */
  public boolean hasGossip() {
    catchUp();
    return exchange.hasGossip();
  }

  /** Takes a message from another node's aggregator, unless that node is fenced. */
  public void receive(long from, Gossip message) {
    if (!exchange.admits(from)) {
      return;
    }
    changed = true;
    if (message instanceof Gossip.Interest interest) {
      exchange.receive(from, interest);
    } else if (message instanceof Gossip.Part part) {
      exchange.receive(from, part);
    } else if (message instanceof Gossip.Finalized finalized) {
      finalized.receptionists().forEach(answers::push);
    }
  }

  /** Sets the other nodes that can be reached now. What is owed to the rest waits for them. */
  public void reachable(NodeSet peers) {
    exchange.reachable(peers);
    changed = true;
  }

  /**
   * Drops the summaries of lost nodes, and refuses them from now on. Their refobs still count,
   * until a target's own snapshot lists the node as exiled.
   */
  public void fenced(NodeSet lost) {
    exchange.fenced(lost);
    changed = true;
  }

  /** One step of the explanation why an actor of this node is not finalized. */
  public Reason why(Address actor) {
    catchUp();
    return snapshots.why(actor);
  }

  /** How many snapshots are held. */
  public int size() {
    return snapshots.size();
  }

  /** How many refobs and actors have been visited so far. */
  public long work() {
    return work.visits();
  }

  /** Whether nothing at all is remembered about any actor, of this node or another. */
  public boolean isEmpty() {
    catchUp();
    return verdicts.isEmpty() && snapshots.isEmpty() && union.isEmpty() && exchange.isEmpty();
  }

  /** The paper's steps of cooperation, but for the exchange itself, until they find no more. */
  private void catchUp() {
    while (changed) {
      changed = false;
      for (Receptionist answer; (answer = answers.pop()) != null; ) {
        if (!snapshots.absolve(answer)) {
          exchange.draft().repeat(answer.actor());
        }
      }
      snapshots.condemn(verdicts);
      summarizer.summarize();
      Diff diff = exchange.draft().flush();
      if (diff != null) {
        union.apply(diff);
      }
      for (Receptionist receptionist : union.finalized()) {
        if (receptionist.actor().node() == node) {
          changed |= snapshots.absolve(receptionist);
        } else {
          exchange.finalized(receptionist);
        }
      }
      exchange.publishIfUnheard();
    }
  }
}

package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Compares the cluster manager's list with the peers: it probes listed nodes that have no link, and
 * fences peers that are dropped and silent. Owned by the member's thread.
 */
final class FailureDetector {
  private final Links links;
  private final Recovery recovery;
  private final Settings settings;
  private final Effects effects;

  /** Listed ids that answered with a notice, so that the join need not wait for them. */
  private final Set<String> refused = new HashSet<>();

  /**
   * Listed ids at which no system runs that could be a member. One that opens there calls first.
   */
  private final Set<String> vacant = new HashSet<>();

  private Set<String> listed = Set.of();
  private boolean started;
  private boolean ready;
  private long readyBy;
  private long probeAt = Long.MAX_VALUE;

  FailureDetector(Links links, Recovery recovery, Settings settings, Effects effects) {
    this.links = links;
    this.recovery = recovery;
    this.settings = settings;
    this.effects = effects;
  }

  /** The other listed ids. */
  Set<String> listed() {
    return listed;
  }

  void list(Collection<String> nodeIds, long now) {
    Set<String> others = new LinkedHashSet<>(nodeIds);
    others.remove(links.nodeId);
    if (!started || !listed.containsAll(others)) {
      probeAt = now;
    }
    if (!started) {
      started = true;
      readyBy = now + settings.joinWait();
    }
    listed = others;
    vacant.retainAll(others);
    links
        .all()
        .forEach(peer -> peer.dropped = peer.nodeId != null && !others.contains(peer.nodeId));
  }

  void refusedBy(String nodeId) {
    if (!ready) {
      refused.add(nodeId);
    }
  }

  void vacant(String nodeId) {
    vacant.add(nodeId);
  }

  /** Whether every node that was listed at the start has answered, or had its time. */
  boolean isReady() {
    return ready;
  }

  /** Whether every listed node has a link, or is known to run no member. */
  boolean knowsAllListed() {
    Set<String> unknown = unlinked();
    unknown.removeAll(vacant);
    return started && unknown.isEmpty();
  }

  private Set<String> unlinked() {
    Set<String> unlinked = new LinkedHashSet<>(listed);
    links.all().forEach(peer -> unlinked.remove(peer.nodeId));
    return unlinked;
  }

  long nextTick() {
    return started && !ready ? Math.min(probeAt, readyBy) : probeAt;
  }

  void advance(long now) {
    if (now >= probeAt) {
      probeAt = now + (ready ? settings.heartbeatInterval() : settings.retransmitAfter());
      fenceTheSilent(now);
      unlinked().forEach(this::probe);
    }
    if (started && !ready && (now >= readyBy || allAnswered())) {
      ready = true;
      refused.clear();
      effects.ready();
    }
  }

  /** A system that has closed ignores a probe, but says of any node that it is gone. */
  private void probe(String id) {
    links.signal(id, new Frame.Probe(links.node, links.nodeId));
    if (!vacant.contains(id)) {
      links.signal(id, new Frame.Data(links.node, links.nodeId, Frame.NOBODY, 0, 0, List.of(), 1));
    }
  }

  private boolean allAnswered() {
    Set<String> answered = new HashSet<>(refused);
    for (Peer peer : links.all()) {
      if (peer.nodeId == null || !peer.hasJoined()) {
        return false;
      }
      answered.add(peer.nodeId);
    }
    return answered.containsAll(listed);
  }

  private void fenceTheSilent(long now) {
    LongStream.Builder lost = LongStream.builder();
    for (Peer peer : List.copyOf(links.all())) {
      if (now - peer.heardAt <= settings.nodeLossGrace()) {
        continue;
      }
      if (peer.nodeId == null) {
        // Without its id there is no telling whether it is listed, and a fence would spread.
        links.drop(peer);
      } else if (settings.nodeLossRecovery() && peer.dropped) {
        lost.add(peer.node);
      }
    }
    recovery.fence(NodeSet.of(lost.build().toArray()), LossCause.CRASHED);
  }
}

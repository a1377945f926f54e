package io.drl.vertx.codecs;

import java.util.List;

/**
 * A copy of an idle actor's facts, with tracked refobs only. Its lists are never changed.
 *
 * @param handled how many application messages had woken the actor; a verdict repeats it
 * @param inbound what the actor knows about refobs to itself
 * @param outbound the refobs that the actor owns
 * @param exiled lost nodes: for this target, every refob owned on one of them counts as released
 */
public record Snapshot(
    Address actor, long handled, List<Inbound> inbound, List<Outbound> outbound, NodeSet exiled) {

  /**
   * The facts Created, Released and RecvCount for one refob. The first two are never both true,
   * since compaction then drops the refob; both are false if only messages along it have come.
   */
  public record Inbound(Refob refob, boolean created, boolean released, long received) {}

  /** The facts Activated, SentCount and CreatedUsing for one refob. */
  public record Outbound(Refob refob, long sent, List<Refob> createdUsing) {}
}

package io.drl.vertx.impl.cluster;

import java.util.List;

/**
 * The other members, as one node sees them at one moment.
 *
 * @param joined those that are not lost
 * @param answering those of them that frames reach in both directions
 * @param passedOver the silent nodes that are left out, though the cluster manager lists them
 * @param complete false while a node that another member has named, or that the cluster manager
 *     lists, has yet to say whether it is a member
 * @param putOut whether the cluster has put this node out
 */
public record Membership(
    List<Long> joined,
    List<Long> answering,
    List<Long> passedOver,
    boolean complete,
    boolean putOut) {

  /** That of a node which is in no cluster. */
  public static final Membership ALONE =
      new Membership(List.of(), List.of(), List.of(), true, false);

  /** Why a node that is put out starts no actor for a key. */
  public static final String PUT_OUT =
      "This node has been put out of the cluster, and so has no keys. To rejoin, close the actor system and open a new one.";

  /** Whether every node that may be a member answers. */
  public boolean allAnswer() {
    return complete && answering.size() == joined.size();
  }
}

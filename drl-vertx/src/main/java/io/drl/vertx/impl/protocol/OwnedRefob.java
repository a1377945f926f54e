package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An owner's facts about one refob: Activated, SentCount and CreatedUsing. Part of its knowledge
 * set.
 */
public sealed class OwnedRefob permits OwnedReply {
  private final Refob refob;
  private @Nullable List<Refob> createdUsing;
  long sent;

  /** How many copies the owner has. None once the refob is released. */
  long copies = 1;

  // The owner's refobs form a linked list, so that releasing one needs no search.
  @Nullable OwnedRefob previous;
  @Nullable OwnedRefob next;

  /** What the runtime keeps for as long as the refob is active. */
  public interface Attachment {
    /** The refob is released. */
    void detached();
  }

  /** The rules never read it. */
  public @Nullable Attachment attachment;

  OwnedRefob(Refob refob) {
    this.refob = refob;
  }

  public Refob refob() {
    return refob;
  }

  /** False once the owner has released the refob. */
  public boolean isActive() {
    return copies > 0;
  }

  /** Whether the owner has more than one copy of the refob. */
  public boolean hasSeveralCopies() {
    return copies > 1;
  }

  /** A copy of these facts. */
  public Snapshot.Outbound outbound() {
    return new Snapshot.Outbound(refob, sent, copyCreatedUsing());
  }

  void addCreatedUsing(Refob created) {
    if (createdUsing == null) {
      createdUsing = new ArrayList<>(2);
    }
    createdUsing.add(created);
  }

  int createdUsingCount() {
    return createdUsing == null ? 0 : createdUsing.size();
  }

  List<Refob> copyCreatedUsing() {
    return createdUsing == null ? List.of() : List.copyOf(createdUsing);
  }

  List<Refob> createdUsing() {
    return createdUsing == null ? List.of() : createdUsing;
  }

  List<Refob> takeCreatedUsing() {
    List<Refob> taken = createdUsing;
    createdUsing = null;
    return taken == null ? List.of() : taken;
  }
}

package io.drl.vertx.impl.cleaner;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.DeferredApp;
import io.drl.vertx.impl.protocol.Loop;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.protocol.Party;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An error can lose a new anchor before its handle has it. That must release nothing. */
class AnchorTest {
  private final RefCleaner cleaner = new RefCleaner(new DrlOptions());
  private final Owner owner = new Owner(1);
  private int releasedLater;

  @Test
  void onlyATrackedAnchorOfARefobIsFound() {
    OwnedRefob refob = owner.facts.activate(new Refob(1, 1, owner.address(), new Address(1, 4), 0));
    cleaner.anchorFor(owner, refob, false).track(refob);
    cleaner.anchorFor(owner, refob, false);
    System.gc();

    List<AnchorPhantom> found = new ArrayList<>();
    RefCleaner.addFound(owner, found);
    assertThat(found).hasSize(1);
  }

  @Test
  void onlyATrackedAnchorOfAChildIsFound() {
    Copy handle = spawn(2);
    ChildCopy tracked = new ChildCopy(owner, handle.target);
    tracked.newAnchor();
    tracked.replace(handle);
    new ChildCopy(owner, spawn(3).target).newAnchor();
    System.gc();

    List<AnchorPhantom> found = new ArrayList<>();
    RefCleaner.addFound(owner, found);
    assertThat(found).hasSize(1);
  }

  @Test
  void aWitnessTellsOfAForgottenHandleAndNotOfAKeptOne() {
    InternedWitnesses ofKept = new InternedWitnesses();
    InternedWitnesses ofForgotten = new InternedWitnesses();
    Anchor kept = ofKept.add(new ChildCopy(owner, spawn(2).target).newAnchor());
    // As a promoted phantom reference would keep it.
    Anchor promoted = new ChildCopy(owner, spawn(3).target).newAnchor();
    ofForgotten.add(promoted);
    System.gc();

    ofKept.releaseFound();
    assertThat(releasedLater).isZero();
    ofForgotten.releaseFound();
    ofForgotten.releaseFound();
    assertThat(releasedLater).isOne();
    Reference.reachabilityFence(kept);
    Reference.reachabilityFence(promoted);
  }

  private Copy spawn(long serial) {
    Owner child = new Owner(serial);
    Copy handle = new Copy(child.address());
    handle.spawn(owner, child);
    return handle;
  }

  /** Nothing is sent or released in these tests. */
  private final class Owner extends Party implements CopyOwner, Loop {
    Owner(long serial) {
      super(new Address(1, 2 * serial), null, NodeSet.EMPTY);
    }

    @Override
    protected Loop loop() {
      return this;
    }

    @Override
    public boolean hosts(Address address) {
      return true;
    }

    @Override
    public RefCleaner cleaner() {
      return cleaner;
    }

    @Override
    public boolean mayForget() {
      return true;
    }

    @Override
    public void perform(Runnable step) {
      throw new AssertionError();
    }

    @Override
    public void releaseLater(Runnable step, int references) {
      releasedLater += references;
    }

    @Override
    public boolean isStopping() {
      throw new AssertionError();
    }

    @Override
    protected boolean awaitsAnswer(long ask) {
      throw new AssertionError();
    }

    @Override
    protected boolean needsSenders() {
      throw new AssertionError();
    }

    @Override
    public void settle() {
      throw new AssertionError();
    }

    @Override
    public Party actorAt(Address address) {
      throw new AssertionError();
    }

    @Override
    public void requestDrain() {
      throw new AssertionError();
    }

    @Override
    public void enqueue(DeferredApp message) {
      throw new AssertionError();
    }
  }
}

package io.drl.vertx.impl.cleaner;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An error can lose a new anchor before its handle has it. That must release nothing. */
class AnchorTest {
  private final RefCleaner cleaner = new RefCleaner(new DrlOptions());
  private final CopyOwner owner = new Owner();
  private final KnowledgeSet facts = factsOf(1);

  @Test
  void onlyATrackedAnchorOfARefobIsFound() {
    OwnedRefob refob = facts.activate(new Refob(1, 1, facts.address(), factsOf(2).address(), 0));
    cleaner.anchorFor(owner, refob, false).track(refob);
    cleaner.anchorFor(owner, refob, false);
    System.gc();

    List<AnchorPhantom> found = new ArrayList<>();
    RefCleaner.addFound(facts, found);
    assertThat(found).hasSize(1);
  }

  @Test
  void onlyATrackedAnchorOfAChildIsFound() {
    DeferredChildren children = new DeferredChildren();
    children.track(DeferredChildren.anchorFor(owner, factsOf(2)));
    DeferredChildren.anchorFor(owner, factsOf(3));
    System.gc();

    List<AnchorPhantom> found = new ArrayList<>();
    children.addFound(found);
    assertThat(found).hasSize(1);
  }

  private static KnowledgeSet factsOf(long serial) {
    return new KnowledgeSet(new Address(1, 2 * serial), null, NodeSet.EMPTY);
  }

  /** Nothing is released in these tests. */
  private final class Owner implements CopyOwner {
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
      throw new AssertionError();
    }

    @Override
    public void release(OwnedRefob refob, long copies) {
      throw new AssertionError();
    }

    @Override
    public OwnedRefob listDeferred(KnowledgeSet target) {
      throw new AssertionError();
    }

    @Override
    public void dropDeferred(KnowledgeSet target) {
      throw new AssertionError();
    }
  }
}

package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import java.util.function.Consumer;

/**
 * The actors of one loop that have failed, for as long as a refob to them exists. Their facts go on
 * counting, so that whoever still has a reference learns the cause. Owned by that loop.
 */
public final class FailedActors {
  private static final class Entry extends Keyed {
    private final KnowledgeSet facts;

    Entry(KnowledgeSet facts) {
      super(facts.address().node(), facts.address().serial());
      this.facts = facts;
    }
  }

  private final KeyedTable<Entry> entries = new KeyedTable<>();

  public void add(KnowledgeSet facts) {
    if (!facts.address().isRoot() && !facts.isSimpleGarbage()) {
      entries.add(new Entry(facts));
    }
  }

  public boolean contains(Address actor) {
    return entries.get(actor.node(), actor.serial()) != null;
  }

  /** Applies a rule to an actor's facts, and returns whether they are here. */
  public boolean apply(Address actor, Consumer<KnowledgeSet> rule) {
    Entry entry = entries.get(actor.node(), actor.serial());
    if (entry == null) {
      return false;
    }
    rule.accept(entry.facts);
    if (entry.facts.isSimpleGarbage()) {
      entries.remove(entry);
    }
    return true;
  }

  public void purge(NodeSet lost) {
    entries.toList().forEach(entry -> apply(entry.facts.address(), facts -> facts.purge(lost)));
  }
}

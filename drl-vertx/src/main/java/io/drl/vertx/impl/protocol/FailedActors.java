package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The actors of one loop that have failed, for as long as a refob to them exists. Their facts go on
 * counting, so that whoever still has a reference learns the cause. Owned by that loop.
 */
public final class FailedActors {
  private final class Entry extends Keyed implements FactsHolder {
    private final KnowledgeSet facts;
    private final @Nullable Throwable failure;

    Entry(KnowledgeSet facts, @Nullable Throwable failure) {
      super(facts.address().node(), facts.address().serial());
      this.facts = facts;
      this.failure = failure;
    }

    @Override
    public void factsChanged() {
      if (facts.isSimpleGarbage()) {
        facts.holder = null;
        entries.remove(this);
      }
    }
  }

  private final KeyedTable<Entry> entries = new KeyedTable<>();

  /** Keeps the facts of an actor that has {@linkplain Party#leave left}. */
  public void add(KnowledgeSet facts, @Nullable Throwable failure) {
    assert facts.holder == null : facts.address() + " has not left";
    if (!facts.address().isRoot() && !facts.isSimpleGarbage()) {
      Entry entry = new Entry(facts, failure);
      facts.holder = entry;
      entries.add(entry);
    }
  }

  public boolean contains(Address actor) {
    return entries.get(actor.node(), actor.serial()) != null;
  }

  public @Nullable Throwable failureOf(Address actor) {
    Entry entry = entries.get(actor.node(), actor.serial());
    return entry == null ? null : entry.failure;
  }

  /** Applies an Info, a Release or an Adopt for an actor that is gone, whether it failed or not. */
  public void control(Envelope envelope) {
    apply(envelope.target(), facts -> facts.apply(envelope));
  }

  /** Takes a message for such an actor. The caller {@linkplain Transfer#discard discards} it. */
  public void refuse(App message) {
    apply(message.target(), facts -> facts.receiveLate(message));
  }

  private void apply(Address actor, Consumer<KnowledgeSet> rule) {
    Entry entry = entries.get(actor.node(), actor.serial());
    if (entry != null) {
      rule.accept(entry.facts);
      entry.factsChanged();
    }
  }

  public void purge(NodeSet lost) {
    entries.toList().forEach(entry -> apply(entry.facts.address(), facts -> facts.purge(lost)));
  }
}

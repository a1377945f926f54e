package io.drl.vertx.impl.protocol;

/** Whoever has a {@link KnowledgeSet} that deferred refobs change from the side. On its thread. */
interface FactsHolder {
  /** The facts have changed with no message. */
  void factsChanged();
}

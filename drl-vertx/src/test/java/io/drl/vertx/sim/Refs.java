package io.drl.vertx.sim;

import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.Transfer;
import java.util.ArrayList;
import java.util.List;

/** The references in a message or a spawn argument: the sender's, and the receiver's copies. */
record Refs(List<Ref> sources, List<Ref> copies) implements Transfer {
  private static final Refs NONE = new Refs(List.of(), List.of());

  static Refs of(List<Ref> sources) {
    if (sources.isEmpty()) {
      return NONE;
    }
    List<Ref> copies = new ArrayList<>(sources.size());
    sources.forEach(source -> copies.add(new Ref(source.actor, source.askId())));
    return new Refs(new ArrayList<>(sources), copies);
  }

  @Override
  public int size() {
    return copies.size();
  }

  @Override
  public Copy source(int index) {
    return sources.get(index);
  }

  @Override
  public void forgetSource(int index) {
    sources.set(index, null);
  }

  @Override
  public Copy copy(int index) {
    return copies.get(index);
  }
}

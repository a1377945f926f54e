package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Refob;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Knows which refobs are those of keys that have lingered. Thread-safe. */
public interface LingeredKeys {
  /** The copies of such a key that its actor has not been told of, or null for any other refob. */
  @Nullable List<Refob> untoldCopies(Refob refob);
}

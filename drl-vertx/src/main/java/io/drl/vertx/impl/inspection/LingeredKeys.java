package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Refob;

/** Knows which refobs are those of keys that have lingered. Thread-safe. */
public interface LingeredKeys {
  /**
   * The words by which the view of a key's holder shows that, here and in release 0.2.0. They are
   * part of the wire format.
   */
  String LINGERED = "which nobody has asked for within the keyLinger";

  boolean isLingeredKey(Refob refob);
}

package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import java.util.Set;

/** A verticle whose references stand for registered names. Called on its loop. */
public interface NameHolder {
  /** The names of a local actor. */
  Set<String> namesOf(Address actor);
}

package io.drl.vertx.impl.directory;

import io.vertx.core.Future;
import java.util.List;
import java.util.Map;

/**
 * The cluster manager, as a {@link NameDirectory} uses it. Its map can lose entries, split and
 * merge. Results complete on the link thread.
 */
public interface ClaimStore {
  /** Gives null if there is no entry. */
  Future<String> get(String name);

  /** Gives the value that was there, or null. */
  Future<String> putIfAbsent(String name, String value);

  Future<?> removeIfEqual(String name, String value);

  Future<Map<String, String>> entries();

  /** Reads the manager's list of nodes afresh. */
  Future<List<String>> nodeIds();
}

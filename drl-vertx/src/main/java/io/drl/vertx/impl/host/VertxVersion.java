package io.drl.vertx.impl.host;

import io.vertx.core.internal.VertxInternal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Refuses a Vert.x that is too old. It uses nothing that Vert.x 5.0 lacks, so it can run before the
 * classes that do are linked. Stateless.
 */
public final class VertxVersion {
  private static final Pattern MAJOR_MINOR = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");

  private VertxVersion() {}

  /** Throws an {@link IllegalStateException} if the Vert.x in use is older than 5.2. */
  public static void require() {
    String version;
    try {
      version = VertxInternal.version();
    } catch (IllegalStateException missing) {
      return; // a repackaged jar may lack the version file, and Host still tries the hooks out
    }
    require(version);
  }

  static void require(String version) {
    Matcher parts = MAJOR_MINOR.matcher(version);
    if (!parts.lookingAt()) {
      return;
    }
    int major = Integer.parseInt(parts.group(1));
    if (major < 5 || (major == 5 && Integer.parseInt(parts.group(2)) < 2)) {
      throw new IllegalStateException(
          ("Cannot open an actor system on Vert.x %s: drl-vertx needs Vert.x 5.2 or later, and is"
                  + " tested with 5.2.3. Set that version for every io.vertx dependency.")
              .formatted(version));
    }
  }
}

package io.drl.vertx.impl.inspection;

import io.drl.vertx.Keeper;
import org.jspecify.annotations.Nullable;

/**
 * A keeper, in the words that users get.
 *
 * @param origin the stack frames that made it, if they were recorded
 */
public record KeepReason(Keeper keeper, String detail, @Nullable String origin) {

  public KeepReason(Keeper keeper, String detail) {
    this(keeper, detail, null);
  }
}

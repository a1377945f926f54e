package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.TrialMessage.Counts;
import io.drl.vertx.impl.life.Life;
import org.jspecify.annotations.Nullable;

/**
 * The weak holds of one actor, held back from their confirmation until a trial's decision. Owned by
 * the actor's loop.
 */
record ConfirmedHolds(Life<?> life, boolean hasKey) {
  /**
   * Returns null, and holds nothing back, if a hold may have been used since the counts were read.
   */
  static @Nullable ConfirmedHolds of(@Nullable Life<?> life, Counts counts) {
    if (life == null
        || life.party.facts.handled() != counts.handled()
        || !life.weakPins().confirm()) {
      return null;
    }
    boolean hasKey = counts.keyUses() != 0;
    Boolean unused =
        hasKey
            ? life.holdContext().withKey(counts.actor(), key -> key.confirm(counts.keyUses()))
            : Boolean.TRUE;
    if (unused == null || !unused) {
      life.weakPins().resume();
      return null;
    }
    return new ConfirmedHolds(life, hasKey);
  }

  Address actor() {
    return life.party.address();
  }

  void end(boolean giveUp) {
    if (hasKey) {
      life.holdContext()
          .withKey(
              actor(),
              key -> {
                if (giveUp) {
                  key.release();
                }
                key.resume();
                return key;
              });
    }
    if (giveUp) {
      life.weakPins().giveUp();
    }
    life.weakPins().resume();
    life.party.factsChanged();
  }
}

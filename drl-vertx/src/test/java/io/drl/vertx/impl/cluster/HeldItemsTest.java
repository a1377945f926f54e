package io.drl.vertx.impl.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeldItemsTest {
  private static final Address SENDER = new Address(1, 2);
  private static final Address TARGET = new Address(2, 2);
  private static final Refob VIA = new Refob(1, 1, SENDER, TARGET, 0);

  private final HeldItems held = new HeldItems();

  @Test
  void aMarkerAndTheNewsOfTheSendersStopWaitButAReleaseDoesNot() {
    Item marker = new Item.Marker(1);
    assertThat(held.precede(marker, 2)).isFalse();

    held.add(new Item.Mail(new Envelope.App(VIA, List.of(), new Payload(new byte[1]))));

    assertThat(held.precede(marker, 2)).isTrue();
    assertThat(held.precede(new Item.Mail(new Envelope.Stopped(TARGET, SENDER, "STOPPED")), 2))
        .isTrue();
    assertThat(
            held.precede(
                new Item.Mail(new Envelope.Stopped(TARGET, new Address(1, 4), "STOPPED")), 2))
        .isFalse();
    assertThat(held.precede(new Item.Mail(new Envelope.Release(VIA, 1, List.of())), 2)).isFalse();
  }
}

package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.WireFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The size of a change's parts on the wire, with numbers that do not compress. */
class ChangeTest {
  private final Random random = new Random(1);

  @Test
  void everyPartStaysUnder256KibAndTheyJoinAgain() {
    List<Gossip.Fact> facts = new ArrayList<>();
    for (int i = 0; i < 7000; i++) {
      facts.add(new Gossip.Inbound(new Snapshot.Inbound(refob(), true, false, Long.MAX_VALUE)));
    }
    for (int i = 0; i < 200; i++) {
      List<Refob> created = Stream.generate(this::refob).limit(63).toList();
      facts.add(new Gossip.Outbound(new Snapshot.Outbound(refob(), Long.MAX_VALUE, created)));
    }
    for (int id = 1; id <= 10; id++) {
      facts.add(new Gossip.Exile(id, NodeSet.of(random.longs(8000).toArray())));
    }
    Change change = new Change(1, 1, 2, facts, facts.stream().map(Gossip.Fact::key).toList());

    List<Gossip.Part> parts = change.split();

    assertThat(parts.stream().map(ChangeTest::bytes)).allMatch(bytes -> bytes < 256 * 1024);
    assertThat(parts.stream().filter(Gossip.Part::last)).containsOnly(parts.get(parts.size() - 1));
    assertThat(Change.join(parts)).isEqualTo(change);
  }

  private static int bytes(Gossip gossip) {
    return WireFormat.encode(new Frame.Data(1, "a", 2, 0, 1, List.of(new Item.News(gossip))))
        .length;
  }

  private Refob refob() {
    return new Refob(random.nextLong(), number(), address(), address(), number());
  }

  private Address address() {
    return new Address(random.nextLong(), number());
  }

  private long number() {
    return random.nextLong() >>> 1;
  }
}

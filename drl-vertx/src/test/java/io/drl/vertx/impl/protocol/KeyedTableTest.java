package io.drl.vertx.impl.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class KeyedTableTest {
  private static final class Entry extends Keyed {
    Entry(long node, long serial) {
      super(node, serial);
    }
  }

  @Property(tries = 50)
  void behavesLikeAMapWhileItGrowsAndShrinks(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    KeyedTable<Entry> table = new KeyedTable<>();
    Map<List<Long>, Entry> expected = new HashMap<>();
    for (int step = 0; step < 6000; step++) {
      long node = random.nextInt(2);
      long serial = random.nextInt(200);
      List<Long> key = List.of(node, serial);
      Entry present = expected.get(key);
      assertThat(table.get(node, serial)).isSameAs(present);
      boolean growing = step / 1500 % 2 == 0;
      if (present == null && growing) {
        expected.put(key, new Entry(node, serial));
        table.add(expected.get(key));
      } else if (present != null && (!growing || random.nextInt(4) == 0)) {
        table.remove(expected.remove(key));
        table.remove(present);
      }
    }
    assertThat(table.size()).isEqualTo(expected.size());
    assertThat(table.toList()).containsExactlyInAnyOrderElementsOf(expected.values());
  }
}

package dev.grantfree.cell.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WakeCalendarTest {
  @Property(tries = 50, seed = "1")
  void wakesExactlyThoseThatAPlainTableSaysAreDue(
      @ForAll @IntRange(min = 1, max = 40) int devices, @ForAll long seed) {
    Rng rng = Rng.of(seed, "test");
    WakeCalendar calendar = new WakeCalendar(devices);
    long[] table = new long[devices];
    Arrays.fill(table, WakeCalendar.NEVER);
    long first = 1L << 40;
    for (long slot = first; slot < first + 300; slot++) {
      int device = rng.nextInt(devices);
      table[device] = rng.nextInt(8) == 0 ? WakeCalendar.NEVER : slot + rng.nextInt(150);
      calendar.book(device, table[device]);
      assertThat(calendar.earliest()).isEqualTo(Arrays.stream(table).min().orElseThrow());

      long now = slot;
      List<Integer> expected =
          IntStream.range(0, devices).filter(d -> table[d] == now).boxed().toList();
      List<Integer> due = new ArrayList<>();
      calendar.takeDue(slot, due::add);
      assertThat(due).containsExactlyInAnyOrderElementsOf(expected);
      expected.forEach(d -> table[d] = WakeCalendar.NEVER);
    }
  }
}

package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Tally;
import dev.grantfree.measure.Totals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The shipped tour on the virtual clock, as far as the end of its third scene. */
class TourTest {
  private static final int STORM = 200;
  private static final int NOISE = 350;
  private static final int SLOTS = 500;

  private final List<SlotRecord> slots = new ArrayList<>();

  @Test
  void eachSceneShowsWhatItsLineSays() {
    Scenario tour =
        Scenario.load(
            Optional.of(Path.of("simulation/tour.conf")),
            List.of("clock=virtual", "slots=" + SLOTS, "dashboard.enabled=off"));
    List<String> lines = new ArrayList<>();

    Totals total =
        Run.of(tour)
            .observedBy(RunObserver.ofSlots(slots::add))
            .observedBy(new Commentary(tour, lines::add))
            .execute()
            .total();

    assertThat(String.join("\n", lines))
        .containsSubsequence(
            "Scene 1",
            "From 0 s: mostly P=",
            "budget",
            "budget",
            "Scene 2",
            "alarm storm",
            "Scene 3",
            "noise variance",
            "retrained");
    assertThat(total.slots().onTime()).isEqualTo(SLOTS);

    List<SlotResult> steps = Stream.of(40, 90, 140).map(slot -> slots.get(slot).result()).toList();
    assertThat(steps)
        .extracting(step -> -step.timing().budgetNanos())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(steps).extracting(SlotResult::choice).doesNotHaveDuplicates();
    for (String field : List.of("period", "sketch_size")) {
      assertThat(steps.stream().map(step -> step.choice().number(field)).distinct())
          .as(field)
          .hasSizeGreaterThan(1);
    }

    List<SlotRecord> storm = slots.subList(STORM, NOISE);
    assertThat(storm).anyMatch(slot -> slot.sendChance().orElseThrow() < 0.5);
    assertThat(IntStream.range(STORM, NOISE).map(this::queuedAfter).max().orElseThrow())
        .isGreaterThan(500);
    assertThat(queuedAfter(NOISE - 1)).isLessThan(20);
    assertThat(total.packets().abandoned()).isLessThan(10);

    assertThat(over(NOISE - 30, NOISE, Measures.FALSE_ALARM)).isLessThan(0.003);
    assertThat(over(NOISE, NOISE + 50, Measures.FALSE_ALARM)).isGreaterThan(0.02);
    assertThat(over(SLOTS - 50, SLOTS, Measures.FALSE_ALARM)).isLessThan(0.003);
    assertThat(over(SLOTS - 50, SLOTS, Measures.MISSED_DETECTION)).isLessThan(0.005);
  }

  private int queuedAfter(int slot) {
    return slots.stream()
        .limit(slot + 1L)
        .map(SlotRecord::packets)
        .mapToInt(packets -> packets.generated() - packets.delivered() - packets.abandoned())
        .sum();
  }

  private double over(int from, int to, Measure measure) {
    Tally tally = Tally.of(List.of(measure));
    slots.subList(from, to).forEach(tally::add);
    return tally.sums().valueOrNaN(measure);
  }
}

package dev.grantfree.cli;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Tally;
import dev.grantfree.receiver.Choice;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Units;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prints a scenario's notes as a run reaches them. From the first note on, it also says how the
 * first cell fared between one change and the next.
 */
final class Commentary implements RunObserver {
  // Changes that are nearer than this share a line, as fewer slots say little.
  private static final int FEWEST_SLOTS = 20;

  private final Scenario scenario;
  private final Consumer<String> lines;
  private final List<Measure> measures;

  /** A change is told before the slots that precede it are settled, and waits here for them. */
  private final Queue<RunEvent.Change> coming = new ArrayDeque<>();

  private @Nullable Stretch stretch;

  Commentary(Scenario scenario, Consumer<String> lines) {
    this.scenario = scenario;
    this.lines = lines;
    this.measures =
        Stream.of(
                Measures.ON_TIME,
                Measures.MISSED_DETECTION,
                Measures.FALSE_ALARM,
                Measures.SEND_CHANCE)
            .filter(scenario.measures()::contains)
            .toList();
  }

  @Override
  public void onEvent(RunEvent event) {
    if (event instanceof RunEvent.Change change && change.cell() == 0) {
      coming.add(change);
    } else if (event instanceof RunEvent.Retrained retrained
        && retrained.round().cell() == 0
        && retrained.round().accepted()) {
      coming.add(new RunEvent.Change(0, retrained.round().slot(), "retrained", "on", false));
    } else if (event instanceof RunEvent.Settled settled && settled.slot().cell() == 0) {
      while (!coming.isEmpty() && coming.element().slot() <= settled.slot().slot()) {
        begin(coming.remove());
      }
      if (stretch != null) {
        stretch.add(settled.slot());
      }
    } else if (event instanceof RunEvent.Ended) {
      finish();
    }
  }

  private void begin(RunEvent.Change change) {
    if (change.setting().equals(RunEvent.Change.NOTE)) {
      finish();
      lines.accept(change.value().replaceAll("\\p{Cc}", " "));
      stretch = new Stretch(change.slot());
    } else if (stretch != null) {
      if (stretch.slots >= FEWEST_SLOTS) {
        finish();
        stretch = new Stretch(change.slot());
      }
      stretch.causes.add(change.words());
    }
  }

  private void finish() {
    if (stretch != null && stretch.slots > 0) {
      stretch.words().forEach(lines);
    }
  }

  private final class Stretch {
    private final long first;
    private final Set<String> causes = new LinkedHashSet<>();
    private final Tally tally = Tally.of(measures);
    private final Map<Choice, Long> uses = new HashMap<>();
    private long slots;

    Stretch(long first) {
      this.first = first;
    }

    void add(SlotRecord slot) {
      slots++;
      tally.add(slot);
      if (slot.result().choice() != null) {
        uses.merge(slot.result().choice(), 1L, Long::sum);
      }
    }

    List<String> words() {
      String start = Units.number(first * (scenario.slot().toNanos() / 1e9));
      Stream<String> choice =
          uses.entrySet().stream()
              .max(Map.Entry.comparingByValue())
              .map(most -> "mostly " + most.getKey().label())
              .stream();
      return List.of(
          "  From "
              + start
              + " s: "
              + Stream.concat(causes.stream(), choice).collect(Collectors.joining(", ")),
          "    " + SummaryText.figures(tally.sums(), measures, ", "));
    }
  }
}

package dev.grantfree.view.report;

import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Totals;
import dev.grantfree.receiver.Choice;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A look at one cell of a {@link History}, or at all together. While the run goes on, figures cover
 * its latest slots; after it, they are those of its summary. Where cells are shown together, the
 * catalogue and the marks are the first one's.
 */
public final class View {
  private final History history;
  private final Scenario scenario;
  private final Track track;
  private final List<Integer> cells;
  private final CellState first;
  private final Optional<RunSummary> summary;
  private final Optional<Totals> totals;

  /** How far the run is; {@code scrolls} once its recent slots are not all of it. */
  public record RunPosition(
      String phase, double seconds, @Nullable Double plannedSeconds, boolean scrolls) {}

  View(History history, Track track, List<Integer> cells) {
    this.history = history;
    this.scenario = history.scenario();
    this.track = track;
    this.cells = cells;
    this.first = history.cell(cells.get(0)).state();
    this.summary = history.summary();
    this.totals = summary.flatMap(this::totalsOf);
  }

  public RunPosition progress() {
    OptionalLong slots = history.info().slots();
    Double planned = slots.isPresent() ? history.seconds(slots.getAsLong()) : null;
    return new RunPosition(
        summary.isPresent() ? "ended" : "running",
        history.seconds(track.slots()),
        planned,
        track.scrolls());
  }

  /** The verdict and the key figures, with the run's warnings under them. */
  public Html headline() {
    List<Html> parts = new ArrayList<>();
    parts.add(totals.map(this::finalHeadline).orElseGet(this::liveHeadline).html());
    for (String warning : summary.map(RunSummary::warnings).orElse(history.info().warnings())) {
      parts.add(Html.element("p.card.warning.warn", "Warning: " + warning));
    }
    return Html.join(parts);
  }

  /** The charts' data. After the end they show the whole run, whatever {@code wholeRun} says. */
  public Snapshot snapshot(boolean wholeRun) {
    return snapshot(wholeRun, true);
  }

  /** The layout is the one large part that never changes, so a page asks for it only once. */
  public Snapshot snapshot(boolean wholeRun, boolean withLayout) {
    return new Snapshot(
        track.curve(wholeRun || summary.isPresent(), history.seconds(1)),
        changes(),
        first.swaps(),
        first.beliefs(),
        catalogue(),
        first.slotToShow().map(history.deviceMap()::picture).orElse(null),
        withLayout ? history.deviceMap().layout() : null,
        cellTiles(),
        totals.map(Totals::byDistance).orElse(List.of()),
        settings(),
        scenario.measures().stream().map(Measure::name).toList());
  }

  private Snapshot.Settings settings() {
    OptionalDouble chance =
        first.latest().map(SlotRecord::sendChance).orElse(scenario.access().sendChance());
    return new Snapshot.Settings(
        scenario.access().recovers() ? budget() : null,
        first.latest().map(SlotRecord::activity).orElse(scenario.traffic().activity()),
        chance.isPresent() ? chance.getAsDouble() : null);
  }

  private Optional<Totals> totalsOf(RunSummary finished) {
    return cells.size() > 1
        ? Optional.of(finished.total())
        : finished.cells().stream()
            .filter(cell -> cells.contains(cell.index()))
            .map(RunSummary.CellResults::totals)
            .findFirst();
  }

  private Headline liveHeadline() {
    Track.Now now = track.now();
    double seconds = history.seconds(now.slots());
    String recent = "In the last " + Units.duration(seconds < 1.5 ? seconds : Math.rint(seconds));
    String stretch = now.slots() == track.slots() ? "So far" : recent;
    return new Headline(stretch, scenario.measures(), health(now.sums()), budget(), List.of());
  }

  private Headline finalHeadline(Totals all) {
    boolean allCells = cells.size() == history.info().cells().size();
    String stretch =
        summary.orElseThrow().complete() ? "Over the whole run" : "Until it was stopped";
    List<Verdict> verdicts = allCells ? Verdict.of(scenario, all) : List.of();
    return new Headline(stretch, scenario.measures(), health(all.sums()), budget(), verdicts);
  }

  /** What the cell was told to change, and the scenario's planned alarms that have gone off. */
  private List<Snapshot.Mark> changes() {
    long slots = track.slots();
    Stream<Snapshot.Mark> alarms =
        scenario.traffic().alarms().atSlots().stream()
            .filter(slot -> slot < slots)
            .map(slot -> new Snapshot.Mark(history.seconds(slot), "alarm storm"));
    return Stream.concat(first.changes().stream(), alarms)
        .sorted(Comparator.comparingDouble(Snapshot.Mark::time))
        .toList();
  }

  private CataloguePicture catalogue() {
    Optional<Choice> choice =
        totals.isPresent()
            ? totals.get().choices().stream().map(Totals.Usage::choice).findFirst()
            : first.choiceInUse();
    String use =
        totals.isPresent()
            ? "Used most: "
            : cells.size() > 1 ? "In cell " + cells.get(0) + ": " : "In use: ";
    return new CataloguePicture(
        CataloguePicture.dots(first.catalogue(), choice), CataloguePicture.ranksByNmse(first.catalogue()),
        budget(),
        history.seconds(1),
        use + choice.map(Choice::label).orElse("none"));
  }

  private List<Snapshot.CellTile> cellTiles() {
    if (cells.size() == 1) {
      return List.of();
    }
    if (summary.isPresent()) {
      return summary.get().cells().stream()
          .map(cell -> tile(cell.index(), cell.totals().sums()))
          .toList();
    }

    return cells.stream()
        .map(index -> tile(index, history.cell(index).track().now().sums()))
        .toList();
  }

  private Snapshot.CellTile tile(int index, Sums sums) {
    Health health = health(sums);
    return new Snapshot.CellTile(index, health.finding().tone().style(), health.worstFigure());
  }

  private Health health(Sums sums) {
    return new Health(sums, scenario.receiver().falseAlarm(), scenario.access().recovers());
  }

  private double budget() {
    long planned = scenario.receiver().budget().toNanos();
    return first.latest().map(slot -> slot.result().timing().budgetNanos()).orElse(planned) / 1e9;
  }
}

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
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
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
  private final Optional<History.End> end;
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
    this.end = history.end();
    this.totals = end.flatMap(this::totalsOf);
  }

  public RunPosition progress() {
    OptionalLong slots = history.info().slots();
    Double planned = slots.isPresent() ? history.seconds(slots.getAsLong()) : null;
    return new RunPosition(
        end.isPresent() ? "ended" : "running",
        history.seconds(track.slots()),
        planned,
        track.scrolls());
  }

  /** The verdict and the key figures, with the run's warnings under them. */
  public Html headline() {
    List<Html> parts = new ArrayList<>();
    parts.add(totals.map(this::finalHeadline).orElseGet(this::liveHeadline).html());
    List<Snapshot.Mark> notes = first.notes();
    if (!notes.isEmpty()) {
      // While the run goes on, only the latest note describes it.
      Html[] lines =
          notes.stream()
              .skip(end.isPresent() ? 0 : notes.size() - 1)
              .map(
                  note ->
                      Html.element(
                          "p",
                          Html.element("span", "From " + Units.number(note.time()) + " s"),
                          Html.text(note.text())))
              .toArray(Html[]::new);
      parts.add(Html.element("section.card.notes", lines));
    }
    // Expectations are of all cells together, so one cell's own verdict would hide a miss.
    List<String> missed = Verdict.namesOfMissed(showsAllCells() ? List.of() : verdicts());
    if (!missed.isEmpty()) {
      parts.add(
          Html.element(
              "p.card.warning.bad",
              "Expectations missed by all cells together: " + String.join(", ", missed) + "."));
    }
    for (String warning :
        end.map(last -> last.summary().warnings()).orElse(history.info().warnings())) {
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
        track.curve(wholeRun || end.isPresent(), history.seconds(1)),
        first.changes(),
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
        scenario.classes().followActivity()
            ? first.latest().map(SlotRecord::activity).orElse(scenario.traffic().activity())
            : null,
        chance.isPresent() ? chance.getAsDouble() : null);
  }

  private Optional<Totals> totalsOf(History.End finished) {
    return cells.size() > 1
        ? Optional.of(finished.total())
        : finished.summary().cells().stream()
            .filter(cell -> cells.contains(cell.index()))
            .map(RunSummary.CellResults::totals)
            .findFirst();
  }

  private Headline liveHeadline() {
    Track.Now now = track.now();
    double seconds = history.seconds(now.slots());
    String recent = "In the last " + Units.duration(seconds < 1.5 ? seconds : Math.rint(seconds));
    String stretch = now.slots() == track.slots() ? "So far" : recent;
    return new Headline(
        stretch, true, scenario.measures(), health(now.sums()), budget(), List.of());
  }

  private Headline finalHeadline(Totals all) {
    String stretch =
        end.orElseThrow().summary().complete() ? "Over the whole run" : "Until it was stopped";
    List<Verdict> verdicts = showsAllCells() ? verdicts() : List.of();
    return new Headline(
        stretch, false, scenario.measures(), health(all.sums()), budget(), verdicts);
  }

  private boolean showsAllCells() {
    return cells.size() == history.info().cells().size();
  }

  /** None before the end. */
  private List<Verdict> verdicts() {
    return end.map(last -> Verdict.of(scenario, last.total())).orElse(List.of());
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
        CataloguePicture.dots(first.catalogue(), choice),
        CataloguePicture.ranksByNmse(first.catalogue()),
        budget(),
        history.seconds(1),
        use + choice.map(Choice::label).orElse("none"));
  }

  private List<Snapshot.CellTile> cellTiles() {
    if (cells.size() == 1) {
      return List.of();
    }
    if (end.isPresent()) {
      return end.get().summary().cells().stream()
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

package dev.grantfree.view.dashboard;

import dev.grantfree.core.BadInputException;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.report.ChartPage;
import dev.grantfree.view.report.History;
import dev.grantfree.view.report.Snapshot;
import dev.grantfree.view.report.View;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The live page, and the state that its script asks for. The server keeps nothing for a tab. */
final class LivePage {
  private static final String RESOURCES = "/dev/grantfree/view/dashboard/";

  private final Scenario scenario;
  // Lets a tab tell this run from a later one on the same port.
  private final String run = UUID.randomUUID().toString();
  private volatile double trained;
  private volatile @Nullable History history;

  private @Nullable String lastState;

  /** What live.js shows of one cell, or of all. {@code headline} is markup. */
  record Shown(String headline, Snapshot snapshot) {}

  /**
   * There is no snapshot before the start.
   *
   * @param cells after the end, each cell by its index, as there will be no server to ask
   */
  record PageState(
      String run,
      View.RunPosition progress,
      String headline,
      @Nullable Snapshot snapshot,
      Map<Integer, Shown> cells) {}

  LivePage(Scenario scenario) {
    this.scenario = scenario;
  }

  void showTraining(double fraction) {
    trained = fraction;
  }

  void show(History started) {
    // The first view loads classes under locks that the cells share, so take it before they run.

    started.view().headline();
    started.view().snapshot(true);
    history = started;
  }

  String html() {
    return ChartPage.of(scenario, RESOURCES + "live.js", RESOURCES + "controls.js")
        .style(RESOURCES + "live.css")
        .include(RESOURCES + "live.html")
        .add(ChartPage.BOARD)
        .render();
  }

  /** Takes {@code cell} (empty for all), {@code span=whole} and {@code layout=true}. */
  String state(PageRequest request) {
    History started = history;
    if (started == null) {
      return ChartPage.json(preparing());
    }
    if (started.hasEnded()) {
      return lastState(started);
    }
    View view = view(started, request.parameter("cell"));
    boolean withLayout = request.parameter("layout").equals("true");
    Snapshot snapshot = view.snapshot(request.parameter("span").equals("whole"), withLayout);
    return ChartPage.json(
        new PageState(run, view.progress(), view.headline().markup(), snapshot, Map.of()));
  }

  void prepareEnd() {
    var unused = lastState(Objects.requireNonNull(history));
  }

  private synchronized String lastState(History ended) {
    if (lastState == null) {
      View all = ended.view();
      Snapshot snapshot = all.snapshot(true);
      Map<Integer, Shown> cells = new HashMap<>();
      for (Snapshot.CellTile tile : snapshot.cells()) {
        View one = ended.view(tile.index()).orElseThrow();
        cells.put(tile.index(), new Shown(one.headline().markup(), one.snapshot(true, false)));
      }
      lastState =
          ChartPage.json(
              new PageState(run, all.progress(), all.headline().markup(), snapshot, cells));
    }
    return lastState;
  }

  private PageState preparing() {
    Html words =
        scenario.access().recovers()
            ? Html.element(
                "div",
                Html.element("h2", "Training the receiver: " + Math.round(100 * trained) + "%"),
                Html.element(
                    "p",
                    "The first slot starts when its models are ready. They are kept for the next run."))
            : Html.element("h2", "Starting the devices");
    String card = Html.element("section.card.verdict", words).markup();
    return new PageState(
        run, new View.RunPosition("preparing", 0, null, false), card, null, Map.of());
  }

  private static View view(History history, String cell) {
    if (cell.isEmpty()) {
      return history.view();
    }
    Optional<View> view =
        cell.matches("\\d{1,9}") ? history.view(Integer.parseInt(cell)) : Optional.empty();
    return view.orElseThrow(() -> new BadInputException("This run has no such cell."));
  }
}

package dev.grantfree.view.dashboard;

import dev.grantfree.core.BadInputException;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.report.ChartPage;
import dev.grantfree.view.report.History;
import dev.grantfree.view.report.Snapshot;
import dev.grantfree.view.report.View;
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

  /** What live.js shows; {@code headline} is markup, and there is no snapshot before the start. */
  record PageState(
      String run, View.RunPosition progress, String headline, @Nullable Snapshot snapshot) {}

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
      return ChartPage.json(training());
    }
    View view = view(started, request.parameter("cell"));
    boolean withLayout = request.parameter("layout").equals("true");
    Snapshot snapshot = view.snapshot(request.parameter("span").equals("whole"), withLayout);
    return ChartPage.json(new PageState(run, view.progress(), view.headline().markup(), snapshot));
  }

  private PageState training() {
    String title = "Training the receiver: " + Math.round(100 * trained) + "%";
    String reason =
        "The first slot starts when its models are ready. They are kept for the next run.";
    Html words = Html.element("div", Html.element("h2", title), Html.element("p", reason));
    String card = Html.element("section.card.verdict", words).markup();
    return new PageState(run, new View.RunPosition("training", 0, null, false), card, null);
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

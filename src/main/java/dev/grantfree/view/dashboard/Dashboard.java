package dev.grantfree.view.dashboard;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.core.BadInputException;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.meters.Meters;
import java.net.URI;
import java.util.Set;
import java.util.function.Consumer;

/** The routes of the built-in web server. */
final class Dashboard implements AutoCloseable {
  private static final Set<String> PAGES = Set.of("/", "/state", "/metrics");

  private final Scenario scenario;
  private final LiveControls controls;
  private final WebServer server;
  private final Guard guard;
  private final LivePage page;
  private final Meters meters;
  private final Viewers viewers = new Viewers(System::nanoTime);

  Dashboard(Scenario scenario, Meters meters, LiveControls controls, Consumer<String> notices) {
    this.scenario = scenario;
    this.meters = meters;
    this.controls = controls;
    server = new WebServer(Ports.bind(scenario, notices), scenario.dashboard().host());
    guard = new Guard(scenario.dashboard(), server.isLoopback());
    page = new LivePage(scenario);
    server.start(this::answer);
    notices.accept("Dashboard: " + address());
  }

  /** The token stands in the fragment, which browsers keep to themselves. */
  URI address() {
    return URI.create(server.origin() + "/" + guard.fragment());
  }

  LivePage page() {
    return page;
  }

  void runEnded() {
    // With many cells this takes a while, which must not come out of the viewers' two seconds.
    if (viewers.isWatched()) {
      page.prepareEnd();
    }
    viewers.runEnded();
  }

  @Override
  public void close() {
    viewers.letSeeTheEnd();
    server.close();
  }

  private HttpReply answer(PageRequest request) {
    boolean control = request.path().equals("/control");
    if (!control && !PAGES.contains(request.path())) {
      return HttpReply.text(404, "There is no such page. Try / or /metrics.");
    }
    String method = control ? "POST" : "GET";
    if (!request.method().equals(method)) {
      return HttpReply.text(405, "Use " + method + " here.");
    }
    try {
      return control
          ? guard.refusalToControl(request).orElseGet(() -> control(request))
          : guard.refusalToRead(request).orElseGet(() -> read(request));
    } catch (BadInputException e) {
      return HttpReply.text(400, String.valueOf(e.getMessage()));
    }
  }

  private HttpReply read(PageRequest request) {
    viewers.seen();
    return switch (request.path()) {
      case "/state" -> new HttpReply(200, "application/json", page.state(request));
      case "/metrics" -> new HttpReply(200, "text/plain; version=0.0.4", meters.scrape());
      default -> new HttpReply(200, "text/html", page.html());
    };
  }

  private HttpReply control(PageRequest request) {
    if (viewers.hasRunEnded()) {
      return HttpReply.text(409, "The run has ended.");
    }
    return HttpReply.text(200, ControlRequest.answer(request.body(), controls, scenario));
  }
}

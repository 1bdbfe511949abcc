package dev.grantfree.view.dashboard;

import com.sun.net.httpserver.HttpServer;
import dev.grantfree.core.Text;
import dev.grantfree.scenario.DashboardSettings;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.function.Consumer;

/**
 * Finds the dashboard a port. The default gives way if it is busy; one that was chosen does not.
 */
final class Ports {
  private Ports() {}

  static HttpServer bind(Scenario scenario, Consumer<String> notices) {
    DashboardSettings settings = scenario.dashboard();
    // By value, as a saved scenario spells out the default too.
    boolean chosen = settings.port() != Scenario.of().dashboard().port();
    try {
      InetSocketAddress wanted =
          new InetSocketAddress(InetAddress.getByName(settings.host()), settings.port());
      return chosen ? HttpServer.create(wanted, 0) : bindOrMove(wanted, notices);
    } catch (UnknownHostException e) {
      throw scenario.problem(
          "dashboard.host", "is " + settings.host() + ", which is no known host");
    } catch (IOException e) {
      String failure = "cannot be listened on at " + settings.host() + ": " + e.getMessage();
      throw chosen && settings.port() != 0
          ? scenario.problem(
              "dashboard.port",
              "is " + settings.port() + ", which " + failure + " (0 takes any free port)")
          : scenario.problem("dashboard.host", failure);
    }
  }

  static HttpServer bindOrMove(InetSocketAddress wanted, Consumer<String> notices)
      throws IOException {
    // One server for both tries, as one whose making fails leaves its socket open.
    HttpServer server = HttpServer.create();
    try {
      server.bind(wanted, 0);
    } catch (BindException busy) {
      server.bind(new InetSocketAddress(wanted.getAddress(), 0), 0);
      notices.accept(
          Text.format(
              "Port %s is busy, so the dashboard moved to port %s.",
              wanted.getPort(), server.getAddress().getPort()));
    }
    return server;
  }
}

package dev.grantfree.view.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.core.Names;
import dev.grantfree.scenario.AccessKind;
import dev.grantfree.scenario.CellSettings;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Page;
import dev.grantfree.view.html.Resources;
import dev.grantfree.view.html.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The page about a run that the dashboard and the report both start from. Its JavaScript modules
 * lie in an import map, so they import each other by name although the page is a single file.
 */
public final class ChartPage {
  /** Where board.js draws. */
  public static final Html BOARD =
      new Html("<div class=\"board\"><div></div><div></div><div></div></div>");

  private static final ObjectMapper JSON = new ObjectMapper();
  static final String OWN = "/dev/grantfree/view/report/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final List<String> SHARED_MODULES =
      List.of(
          "axes.js",
          "board.js",
          "card.js",
          "catalogue.js",
          "cells.js",
          "chart.js",
          "devices.js",
          "distance.js",
          "learning.js",
          "format.js",
          "rules.js",
          "tags.js",
          "timelines.js");

  private ChartPage() {}

  /**
   * A page headed by what {@code scenario} simulates.
   *
   * @param modules the resources of the page's own modules; the first is run
   */
  public static Page of(Scenario scenario, String... modules) {
    Map<String, String> imports = new TreeMap<>();
    Stream.concat(SHARED_MODULES.stream().map(name -> OWN + name), Stream.of(modules))
        .forEach(
            module ->
                imports.put(
                    fileName(module),
                    Html.dataAddress("text/javascript;charset=utf-8", Resources.text(module))));
    String library =
        "/* uPlot: "
            + Resources.text(UPLOT + "LICENSE")
            + " */\n"
            + Resources.text(UPLOT + "dist/uPlot.iife.min.js");
    return new Page(title(scenario), subtitle(scenario))
        .style(UPLOT + "dist/uPlot.min.css")
        .style(OWN + "charts.css")
        .script("", library)
        .script("type=\"importmap\"", json(Map.of("imports", imports)))
        .script("type=\"module\"", "import " + json(fileName(modules[0])) + ";");
  }

  /** JSON that cannot end the script element that it stands in. */
  public static String json(Object value) {
    try {
      return JSON.writeValueAsString(value).replace("<", "\\u003c");
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("Cannot write the charts' data: " + e.getMessage(), e);
    }
  }

  private static String fileName(String resource) {
    return resource.substring(resource.lastIndexOf('/') + 1);
  }

  private static String title(Scenario scenario) {
    String devices = Units.count(scenario.cell().devices()) + " devices";
    String cells = scenario.cells() == 1 ? "" : Units.count(scenario.cells()) + " cells of ";
    String resource =
        scenario.access().recovers()
            ? Units.count(scenario.cell().pilotLength()) + " pilot symbols"
            : Units.count(scenario.access().procedure().preambles()) + " preambles";
    return cells + devices + " on " + resource;
  }

  private static String subtitle(Scenario scenario) {
    CellSettings cell = scenario.cell();
    List<String> parts = new ArrayList<>();
    AccessKind scheme = scenario.access().scheme();
    parts.add(
        !scenario.access().hasPreambles()
            ? scenario.receiver().algorithm()
            : Names.of(scheme) + " random access");
    parts.add(
        (scenario.classes().named()
                ? String.join(", ", scenario.classes().names())
                : Names.of(scenario.traffic().model()))
            + " traffic");
    if (scenario.access().recovers() && cell.complex()) {
      parts.add(cell.channelType().name());
    }
    if (scenario.access().recovers() && cell.deployment().accessPoints() > 1) {
      parts.add(cell.deployment().accessPoints() + " access points");
    }
    if (scenario.access().recovers() && cell.antennas() > 1) {
      parts.add(cell.antennas() + " antennas");
    }
    parts.add(Units.duration(scenario.slot().toNanos() / 1e9) + " slots");
    parts.add(Names.of(scenario.clock()) + " clock");
    return String.join(" · ", parts);
  }
}

package dev.grantfree.view.report;

import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Units;
import dev.grantfree.view.report.Health.Finding;
import dev.grantfree.view.report.Health.Tone;
import java.util.List;

/**
 * The top of the dashboard and of the report: a verdict and six figures.
 *
 * @param stretch what the figures cover, as the start of a sentence
 * @param expectations the scenario's own thresholds; where there are any, they give the verdict
 */
record Headline(
    String stretch,
    Health health,
    double latencyP99,
    double budget,
    double deliveredShare,
    List<Verdict> expectations) {

  Html html() {
    Finding finding = finding();
    Html words =
        Html.element(
            "div",
            Html.element("h2", finding.title()),
            Html.element("p", stretch + ", " + finding.reason()));
    return Html.element(
        "div.headline",
        Html.element("section.card.verdict." + finding.tone().style(), words),
        figures());
  }

  private Finding finding() {
    Finding own = health.finding();
    if (expectations.isEmpty()) {
      return own;
    }
    List<String> missed = expectations.stream().filter(v -> !v.met()).map(Verdict::name).toList();
    return missed.isEmpty()
        ? new Finding(Tone.GOOD, "Expectations met", own.reason())
        : new Finding(
            Tone.BAD,
            "Expectations missed",
            "these were out of bounds: " + String.join(", ", missed) + ".");
  }

  private Html figures() {
    Rates rates = health.rates();
    String requested = Units.percent(health.requestedFalseAlarm()) + " requested";
    Tone latency = latencyP99 > budget ? health.onTime() : Tone.NONE;
    return Html.element(
        "section.card.figures",
        figure("On time", Units.percent(rates.onTime()), "of slots", health.onTime()),
        figure(
            "Latency, p99",
            Units.duration(latencyP99),
            "budget " + Units.duration(budget),
            latency),
        figure("Missed", Units.percent(rates.missed()), "of senders", health.missed()),
        figure("False alarms", Units.percent(rates.falseAlarm()), requested, health.falseAlarm()),
        figure("Channel error", Units.decibels(rates.nmseDb()), "NMSE", Tone.NONE),
        figure("Delivered", Units.percent(deliveredShare), "of all packets", Tone.NONE));
  }

  private static Html figure(String label, String value, String note, Tone tone) {
    return Html.element(
        "div." + tone.style(),
        Html.element("span", label),
        Html.element("strong", value),
        Html.element("span", note));
  }
}

package dev.grantfree.view.report;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import dev.grantfree.view.html.Units;
import dev.grantfree.view.report.Health.Finding;
import dev.grantfree.view.report.Health.Tone;
import java.util.List;
import java.util.stream.Stream;

/**
 * The top of the dashboard and of the report: a verdict, and each measure of a run.
 *
 * @param stretch what the figures cover, as the start of a sentence
 * @param live whether the figures are the latest slots', as {@link Track.Now} has them
 * @param expectations the scenario's own thresholds; where there are any, they give the verdict
 */
record Headline(
    String stretch,
    boolean live,
    List<Measure> measures,
    Health health,
    double budget,
    List<Verdict> expectations) {
  Html html() {
    Finding finding = finding();
    Html words =
        Html.element(
            "div",
            Html.element("h2", finding.title()),
            Html.element("p", stretch + ", " + finding.reason()));
    Html[] figures =
        measures.stream()
            .filter(measure -> !measure.isOfClass() && !measure.is(Measure.Trait.DETAIL))
            .map(this::figure)
            .toArray(Html[]::new);
    Html whole =
        Html.element(
            "div.headline",
            Html.element("section.card.verdict." + finding.tone().style(), words),
            Html.element("section.card.key-figures", figures));
    return measures.stream().anyMatch(Measure::isOfClass)
        ? Html.join(List.of(whole, Html.element("section.card.classes", classes())))
        : whole;
  }

  private Html classes() {
    Table table =
        new Table(
            "Class", "Delivered", "In time", "Access delay, p99", "Mean age", "Transmissions");
    measures.stream()
        .filter(Measure::isOfClass)
        .map(Measure::trafficClass)
        .distinct()
        .forEach(
            name ->
                table.row(
                    Stream.concat(
                            Stream.of(name),
                            Measures.ofClass(name).stream()
                                .filter(measure -> !measure.is(Measure.Trait.STUDIES_ONLY))
                                .map(
                                    measure ->
                                        Units.of(measure, health.sums().valueOrNaN(measure))))
                        .toList()));
    return table.html();
  }

  private Finding finding() {
    Finding own = health.finding();
    if (expectations.isEmpty()) {
      return own;
    }
    List<String> missed = Verdict.namesOfMissed(expectations);
    return missed.isEmpty()
        ? new Finding(Tone.GOOD, "Expectations met", own.reason())
        : new Finding(
            Tone.BAD,
            "Expectations missed",
            "these were out of bounds: " + String.join(", ", missed) + ".");
  }

  private Html figure(Measure measure) {
    double value = health.sums().valueOrNaN(measure);
    String note = measure.note();
    Tone tone = health.tone(measure);
    if (measure.equals(Measures.LATENCY_P99_MS)) {
      note = "budget " + Units.duration(budget);
      tone = value / 1e3 > budget ? health.tone(Measures.ON_TIME) : Tone.NONE;
    } else if (measure.equals(Measures.FALSE_ALARM)) {
      note = Units.percent(health.requestedFalseAlarm()) + " requested";
    } else if (live && Track.isShareOfPackets(measure)) {
      note = "of packets settled";
    } else if (measure.equals(Measures.DELIVERED)
        && measures.contains(Measures.MISSED_DETECTION)
        && !measures.contains(Measures.PACKET_ERROR)) {
      note = "detected in time";
    }
    return Html.element(
        "div." + tone.style(),
        Html.element("span", measure.label()),
        Html.element("strong", Units.of(measure, value)),
        Html.element("span", note));
  }
}

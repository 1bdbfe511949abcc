package dev.grantfree.view.report;

import static dev.grantfree.measure.Measures.COLLISIONS;
import static dev.grantfree.measure.Measures.FALSE_ALARM;
import static dev.grantfree.measure.Measures.MISSED_DETECTION;
import static dev.grantfree.measure.Measures.ON_TIME;
import static dev.grantfree.measure.Measures.PACKET_ERROR;
import static dev.grantfree.measure.Measures.SEND_CHANCE;
import static dev.grantfree.measure.Measures.UNANSWERED;

import dev.grantfree.core.Names;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Sums;
import dev.grantfree.view.html.Units;
import java.util.Collections;
import java.util.List;

/** Whether a stretch of a run went well, by rules of thumb that docs/dashboards.md states. */
record Health(Sums sums, double requestedFalseAlarm) {
  // Fewer than this say too little about their rate.
  private static final int LEAST_FALSE_ALARMS = 20;

  /** From best to worst; the names are classes in page.css. */
  enum Tone {
    NONE,
    GOOD,
    WARN,
    BAD;

    String style() {
      return Names.of(this);
    }
  }

  /** {@code reason} continues a sentence that names the stretch, such as "In the last 2 s, ". */
  record Finding(Tone tone, String title, String reason) {}

  /** None for a measure that is in order, or that has no rule. */
  Tone tone(Measure measure) {
    double value = sums.valueOrNaN(measure);
    if (measure.equals(ON_TIME)) {
      return value < 0.9 ? Tone.BAD : value < 0.99 ? Tone.WARN : Tone.NONE;
    }
    if (measure.equals(MISSED_DETECTION) || measure.equals(PACKET_ERROR)) {
      return value > 0.25 ? Tone.BAD : value > 0.05 ? Tone.WARN : Tone.NONE;
    }
    if (measure.equals(UNANSWERED)) {
      return value > 0.75 ? Tone.BAD : value > 0.5 ? Tone.WARN : Tone.NONE;
    }
    if (measure.equals(SEND_CHANCE)) {
      return value < 0.9 ? Tone.WARN : Tone.NONE;
    }
    boolean many =
        measure.equals(FALSE_ALARM) && sums.of(measure).numerator() >= LEAST_FALSE_ALARMS;
    return many && value > 3 * requestedFalseAlarm ? Tone.WARN : Tone.NONE;
  }

  /** Names the worst of the figures. */
  Finding finding() {
    double onTime = sums.valueOrNaN(ON_TIME);
    double missed = sums.valueOrNaN(MISSED_DETECTION);
    if (Double.isNaN(onTime) && sums.value(COLLISIONS).isEmpty()) {
      return new Finding(Tone.NONE, "No slots", "no slot was settled.");
    }
    Tone tone =
        Collections.max(
            List.of(
                Tone.GOOD,
                tone(ON_TIME),
                tone(MISSED_DETECTION),
                tone(PACKET_ERROR),
                tone(FALSE_ALARM),
                tone(UNANSWERED),
                tone(SEND_CHANCE)));
    if (tone == tone(ON_TIME)) {
      String title = tone == Tone.BAD ? "Falling behind" : "Losing some slots";
      return new Finding(
          tone, title, Units.percent(1 - onTime) + " of slots were late or dropped.");
    }
    if (tone == tone(MISSED_DETECTION)) {
      String reason = Units.percent(missed) + " of the devices that sent were not detected.";
      return new Finding(tone, "Missing senders", reason);
    }
    if (tone == tone(PACKET_ERROR)) {
      return new Finding(
          tone,
          "Losing packets",
          Units.percent(sums.valueOrNaN(PACKET_ERROR)) + " of the packets sent were not decoded.");
    }
    if (tone == tone(FALSE_ALARM)) {
      String times = Units.number(sums.valueOrNaN(FALSE_ALARM) / requestedFalseAlarm);
      return new Finding(
          tone, "Too many false alarms", "they were " + times + " times as frequent as requested.");
    }
    if (tone == tone(SEND_CHANCE)) {
      return new Finding(
          tone,
          "Barring devices",
          "a waiting device could send with a chance of "
              + Units.percent(sums.valueOrNaN(SEND_CHANCE))
              + ".");
    }
    if (sums.value(COLLISIONS).isPresent()) {
      return ofPreambles(tone);
    }
    String found =
        Double.isNaN(missed)
            ? "nobody sent."
            : Units.percent(1 - missed) + " of senders were found.";
    return new Finding(
        tone, "Keeping up", Units.percent(onTime) + " of slots were on time and " + found);
  }

  private Finding ofPreambles(Tone tone) {
    double unanswered = sums.valueOrNaN(UNANSWERED);
    return new Finding(
        tone,
        tone == Tone.GOOD ? "Keeping up" : "Congested",
        Double.isNaN(unanswered)
            ? "nobody sent."
            : Units.percent(1 - unanswered) + " of the preambles sent were answered.");
  }

  /** The figure behind the finding, such as "12% missed"; empty before there is one. */
  String worstFigure() {
    Tone tone = finding().tone();
    if (tone != Tone.NONE && tone == tone(ON_TIME)) {
      return Units.percent(sums.valueOrNaN(ON_TIME)) + " on time";
    }
    if (tone != Tone.NONE && tone != tone(MISSED_DETECTION) && tone == tone(PACKET_ERROR)) {
      return Units.percent(sums.valueOrNaN(PACKET_ERROR)) + " lost";
    }
    if (tone == Tone.WARN && tone != tone(MISSED_DETECTION) && tone == tone(FALSE_ALARM)) {
      return Units.percent(sums.valueOrNaN(FALSE_ALARM)) + " false";
    }
    if (tone == Tone.WARN && tone != tone(MISSED_DETECTION) && tone == tone(SEND_CHANCE)) {
      return Units.percent(sums.valueOrNaN(SEND_CHANCE)) + " may send";
    }
    if (sums.value(UNANSWERED).isPresent()) {
      return Units.percent(sums.valueOrNaN(UNANSWERED)) + " unanswered";
    }
    double missed = sums.valueOrNaN(MISSED_DETECTION);
    return Double.isNaN(missed) ? "" : Units.percent(missed) + " missed";
  }
}

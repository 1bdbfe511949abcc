package dev.grantfree.view.report;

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
import java.util.Comparator;
import java.util.List;

/**
 * Whether a stretch of a run went well, by rules of thumb that docs/dashboards.md states.
 *
 * @param recovers false for random access, which is judged by its preambles
 */
record Health(Sums sums, double requestedFalseAlarm, boolean recovers) {
  /** A measure that has a rule, and the words that follow its figure on a cell's tile. */
  private record Judged(Measure measure, String words) {}

  private static final Judged NOT_DETECTED = new Judged(MISSED_DETECTION, "missed");
  private static final Judged NOT_ANSWERED = new Judged(UNANSWERED, "unanswered");

  /** Of those that are equally bad, the first is named. */
  private static final List<Judged> JUDGED =
      List.of(
          new Judged(ON_TIME, "on time"),
          NOT_DETECTED,
          new Judged(PACKET_ERROR, "lost"),
          new Judged(FALSE_ALARM, "false"),
          new Judged(SEND_CHANCE, "may send"),
          NOT_ANSWERED);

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
    if (recovers && sums.value(ON_TIME).isEmpty()) {
      return new Finding(Tone.NONE, "No slots", "no slot was settled.");
    }
    Measure worst = worst().measure();
    Tone tone = tone(worst);
    double value = sums.valueOrNaN(worst);
    if (tone == Tone.NONE) {
      return new Finding(Tone.GOOD, "Keeping up", recovers ? sendersFound() : preamblesAnswered());
    }
    if (worst.equals(ON_TIME)) {
      String title = tone == Tone.BAD ? "Falling behind" : "Losing some slots";
      return new Finding(tone, title, Units.percent(1 - value) + " of slots were late or dropped.");
    }
    if (worst.equals(MISSED_DETECTION)) {
      String reason = Units.percent(value) + " of the devices that sent were not detected.";
      return new Finding(tone, "Missing senders", reason);
    }
    if (worst.equals(PACKET_ERROR)) {
      String reason = Units.percent(value) + " of the packets sent were not decoded.";
      return new Finding(tone, "Losing packets", reason);
    }
    if (worst.equals(FALSE_ALARM)) {
      String times = Units.number(value / requestedFalseAlarm);
      return new Finding(
          tone, "Too many false alarms", "they were " + times + " times as frequent as requested.");
    }
    if (worst.equals(SEND_CHANCE)) {
      String reason = "a waiting device could send with a chance of " + Units.percent(value) + ".";
      return new Finding(tone, "Barring devices", reason);
    }
    return new Finding(tone, "Congested", preamblesAnswered());
  }

  /** The figure behind the finding, such as "12% missed"; empty before there is one. */
  String worstFigure() {
    Judged worst = worst();
    double value = sums.valueOrNaN(worst.measure());
    return Double.isNaN(value) ? "" : Units.percent(value) + " " + worst.words();
  }

  /** If all are in order, the share of senders that were not heard. */
  private Judged worst() {
    Judged worst = Collections.max(JUDGED, Comparator.comparing(judged -> tone(judged.measure())));
    if (tone(worst.measure()) != Tone.NONE) {
      return worst;
    }
    return recovers ? NOT_DETECTED : NOT_ANSWERED;
  }

  private String sendersFound() {
    double missed = sums.valueOrNaN(MISSED_DETECTION);
    String found =
        Double.isNaN(missed)
            ? "nobody sent."
            : Units.percent(1 - missed) + " of senders were found.";
    return Units.percent(sums.valueOrNaN(ON_TIME)) + " of slots were on time and " + found;
  }

  private String preamblesAnswered() {
    double unanswered = sums.valueOrNaN(UNANSWERED);
    return Double.isNaN(unanswered)
        ? "nobody sent."
        : Units.percent(1 - unanswered) + " of the preambles sent were answered.";
  }
}

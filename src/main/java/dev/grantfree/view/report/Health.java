package dev.grantfree.view.report;

import dev.grantfree.core.Names;
import dev.grantfree.view.html.Units;
import java.util.Comparator;
import java.util.stream.Stream;

/** Whether a stretch of a run went well, by rules of thumb that docs/dashboards.md states. */
record Health(Rates rates, double requestedFalseAlarm) {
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

  Tone onTime() {
    return rates.onTime() < 0.9 ? Tone.BAD : rates.onTime() < 0.99 ? Tone.WARN : Tone.NONE;
  }

  Tone missed() {
    return rates.missed() > 0.25 ? Tone.BAD : rates.missed() > 0.05 ? Tone.WARN : Tone.NONE;
  }

  Tone falseAlarm() {
    boolean many = rates.falseAlarms() >= LEAST_FALSE_ALARMS;
    return many && rates.falseAlarm() > 3 * requestedFalseAlarm ? Tone.WARN : Tone.NONE;
  }

  /** The worst tone of the three figures; good if none has any. */
  Tone tone() {
    return Double.isNaN(rates.onTime())
        ? Tone.NONE
        : Stream.of(Tone.GOOD, onTime(), missed(), falseAlarm())
            .max(Comparator.naturalOrder())
            .orElseThrow();
  }

  Finding finding() {
    Tone tone = tone();
    if (tone == Tone.NONE) {
      return new Finding(tone, "No slots", "no slot was settled.");
    }
    if (tone == onTime()) {
      String lost = Units.percent(1 - rates.onTime());
      return new Finding(
          tone,
          tone == Tone.BAD ? "Falling behind" : "Losing some slots",
          lost + " of slots were late or dropped.");
    }
    if (tone == missed()) {
      return new Finding(
          tone,
          "Missing senders",
          Units.percent(rates.missed()) + " of the devices that sent were not detected.");
    }
    if (tone == falseAlarm()) {
      String times = Units.number(rates.falseAlarm() / requestedFalseAlarm);
      return new Finding(
          tone, "Too many false alarms", "they were " + times + " times as frequent as requested.");
    }
    String found =
        Double.isNaN(rates.missed())
            ? "nobody sent."
            : Units.percent(1 - rates.missed()) + " of senders were found.";
    return new Finding(
        tone, "Keeping up", Units.percent(rates.onTime()) + " of slots were on time and " + found);
  }
}

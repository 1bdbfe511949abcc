package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.html.Html;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** What a 95% interval says of a claim, from best to worst. */
enum ClaimVerdict {
  HOLDS("holds", "good"),
  UNCLEAR("unclear", "warn"),
  DOES_NOT_HOLD("does not hold", "bad");

  private final String text;
  private final String style;

  ClaimVerdict(String text, String style) {
    this.text = text;
    this.style = style;
  }

  /** Holds if the whole interval lies in the range, and fails if none of it does. */
  static ClaimVerdict within(Interval figure, double least, double most) {
    if (figure.low() >= least && figure.high() <= most) {
      return HOLDS;
    }
    return figure.high() < least || figure.low() > most ? DOES_NOT_HOLD : UNCLEAR;
  }

  static ClaimVerdict atMost(Interval figure, double limit) {
    return within(figure, Double.NEGATIVE_INFINITY, limit);
  }

  static ClaimVerdict above(Interval figure, double limit) {
    return within(figure, Math.nextUp(limit), Double.POSITIVE_INFINITY);
  }

  static ClaimVerdict of(boolean holds) {
    return holds ? HOLDS : DOES_NOT_HOLD;
  }

  /** The worst over all cases; unclear if there are none. */
  static <T> ClaimVerdict all(List<T> cases, Function<T, ClaimVerdict> judge) {
    return cases.stream().map(judge).max(Comparator.naturalOrder()).orElse(UNCLEAR);
  }

  String text() {
    return text;
  }

  Html badge() {
    return Html.element("span.badge." + style, text);
  }
}

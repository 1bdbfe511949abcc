package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A claim of the paper, with the test that we put it to.
 *
 * @param figure what we measured
 * @param central whether it is one of the five that the report opens with
 */
record Claim(
    String statement, String system, String figure, ClaimVerdict verdict, boolean central) {
  private static final String NOT_MEASURED = "not measured";

  Claim(String statement, String system, String figure, ClaimVerdict verdict) {
    this(statement, system, figure, verdict, false);
  }

  /** One of the figures that a claim rests on. */
  record Case(String name, Interval figure) {}

  static Claim atMost(String statement, SystemSize system, double limit, List<Case> cases) {
    return over(statement, system, cases, figure -> ClaimVerdict.atMost(figure, limit));
  }

  static Claim above(String statement, SystemSize system, double limit, List<Case> cases) {
    return over(statement, system, cases, figure -> ClaimVerdict.above(figure, limit));
  }

  static Claim nearOne(String statement, SystemSize system, double margin, List<Case> cases) {
    return over(
        statement, system, cases, ratio -> ClaimVerdict.within(ratio, 1 - margin, 1 + margin));
  }

  /** A claim that must hold in every case. */
  static Claim over(
      String statement,
      SystemSize system,
      List<Case> cases,
      Function<Interval, ClaimVerdict> judge) {
    String figures =
        cases.stream()
            .map(c -> c.name() + ": " + c.figure().describe())
            .collect(Collectors.joining("; "));
    return new Claim(
        statement,
        system.label(),
        cases.isEmpty() ? NOT_MEASURED : figures,
        ClaimVerdict.all(cases, c -> judge.apply(c.figure())));
  }

  /** This claim, for the report's opening if the study's settings let it be measured. */
  Claim asCentral() {
    return new Claim(statement, system, figure, verdict, !figure.equals(NOT_MEASURED));
  }
}

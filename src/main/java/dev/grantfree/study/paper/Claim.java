package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A claim of the paper, with the test that we put it to.
 *
 * @param figure what we measured
 */
record Claim(String statement, String system, String figure, Ruling verdict) {
  /** One of the figures that a claim rests on. */
  record Case(String name, Interval figure) {}

  /** A claim that must hold in every case. */
  static Claim over(
      String statement, SystemSize system, List<Case> cases, Function<Interval, Ruling> judge) {
    String figures =
        cases.stream()
            .map(c -> c.name() + ": " + c.figure().describe())
            .collect(Collectors.joining("; "));
    return new Claim(
        statement,
        system.label(),
        cases.isEmpty() ? "not measured" : figures,
        Ruling.all(cases, c -> judge.apply(c.figure())));
  }
}

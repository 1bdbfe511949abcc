package dev.grantfree.study.paper;

import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.study.paper.Claim.Case;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The paper's claims about error. Each figure is a ratio of two MSEs on the same signals. */
final class AccuracyClaims {
  // The paper's band of "comparable" accuracy, and our reading of its "within or near" that band.
  private static final double COMPARABLE = 2;
  private static final double NEARLY_COMPARABLE = 3;

  private final Scores scores;
  private final Lineup lineup;
  private final List<PaperAlgorithm> byPeriod;
  private final List<PaperAlgorithm> bySize;

  AccuracyClaims(Scores scores) {
    this.scores = scores;
    this.lineup = scores.lineup();
    this.byPeriod = lineup.byPeriod().stream().map(PaperAlgorithm::learned).toList();
    this.bySize = lineup.bySketchSize().stream().map(PaperAlgorithm::learned).toList();
  }

  List<Claim> all() {
    Schedule proposed = lineup.proposed();
    List<Claim> claims =
        new ArrayList<>(
            List.of(
                atMost(
                    "With the shortest period and the largest sketch, MSE is within twice DU-ISTA's",
                    COMPARABLE,
                    List.of(
                        overExact(
                            PaperAlgorithm.learned(proposed),
                            c -> c.byPeriod() + " " + c.bySketchSize()))),
                atEveryDepth(),
                atMost(
                    "P=3 is within or near twice DU-ISTA's MSE (at most 3 times)",
                    NEARLY_COMPARABLE,
                    overExact(
                        byPeriod.stream().filter(c -> c.schedule().period() == 3).toList(),
                        PaperAlgorithm::byPeriod)),
                above("MSE rises with P", 1, stepByStep(byPeriod, PaperAlgorithm::byPeriod)),
                above(
                    "Periods above 3 exceed twice DU-ISTA's MSE",
                    COMPARABLE,
                    overExact(
                        byPeriod.stream().filter(c -> c.schedule().period() > 3).toList(),
                        PaperAlgorithm::byPeriod)),
                above("MSE rises as l falls", 1, stepByStep(bySize, PaperAlgorithm::bySketchSize)),
                above(
                    "Smaller sketches exceed twice DU-ISTA's MSE",
                    COMPARABLE,
                    overExact(bySize.subList(1, bySize.size()), PaperAlgorithm::bySketchSize)),
                above(
                    "Sketched layers alone do worse than with some exact ones (Corollaries 3 and 4)",
                    1,
                    stepByStep(
                        List.of(
                            byPeriod.get(byPeriod.size() - 1),
                            PaperAlgorithm.learned(lineup.sketchedOnly())),
                        PaperAlgorithm::byPeriod)),
                above(
                    "Learned parameters beat ISTA's",
                    1,
                    stepByStep(
                        List.of(
                            PaperAlgorithm.learned(lineup.exact()),
                            PaperAlgorithm.classic(lineup.exact())),
                        PaperAlgorithm::byPeriod))));
    if (!lineup.withCountSketch().isEmpty()) {
      claims.add(
          above(
              "Count Sketch has a higher MSE than the Gaussian sketch in every case",
              1,
              countOverGaussian()));
      claims.add(
          atMost(
              "Count Sketch's loss is not significant (at most twice the MSE)",
              COMPARABLE,
              countOverGaussian()));
    }
    return claims;
  }

  /** Judged at every depth, and shown at the worst. */
  private Claim atEveryDepth() {
    List<Case> cases =
        Scores.depths(lineup.plan()).stream()
            .map(
                t ->
                    overExact(
                        PaperAlgorithm.learned(lineup.proposed().withLayers(t)),
                        unused -> "worst, at T=" + t))
            .toList();
    Case worst =
        cases.stream().max(Comparator.comparingDouble(c -> c.figure().value())).orElseThrow();
    Claim shown = atMost("It stays within twice DU-ISTA's at every T", COMPARABLE, List.of(worst));
    return new Claim(
        shown.statement(),
        shown.system(),
        shown.figure(),
        Ruling.all(cases, c -> Ruling.atMost(c.figure(), COMPARABLE)));
  }

  private List<Case> countOverGaussian() {
    return lineup.withCountSketch().stream()
        .map(PaperAlgorithm::learned)
        .map(c -> new Case(c.byPeriod(), scores.errorRatio(c, c.withSketch(SketchKind.GAUSSIAN))))
        .toList();
  }

  private List<Case> overExact(
      List<PaperAlgorithm> contenders, Function<PaperAlgorithm, String> name) {
    return contenders.stream().map(contender -> overExact(contender, name)).toList();
  }

  private Case overExact(PaperAlgorithm contender, Function<PaperAlgorithm, String> name) {
    PaperAlgorithm exact = PaperAlgorithm.learned(Schedule.exact(contender.schedule().layers()));
    return new Case(name.apply(contender), scores.errorRatio(contender, exact));
  }

  /** Each contender over the one before it. */
  private List<Case> stepByStep(List<PaperAlgorithm> row, Function<PaperAlgorithm, String> name) {
    return IntStream.range(1, row.size())
        .mapToObj(
            i ->
                new Case(
                    name.apply(row.get(i)) + " over " + name.apply(row.get(i - 1)),
                    scores.errorRatio(row.get(i), row.get(i - 1))))
        .toList();
  }

  private Claim atMost(String statement, double limit, List<Case> cases) {
    return Claim.over(statement, lineup.system(), cases, figure -> Ruling.atMost(figure, limit));
  }

  private Claim above(String statement, double limit, List<Case> cases) {
    return Claim.over(statement, lineup.system(), cases, figure -> Ruling.above(figure, limit));
  }
}

package dev.grantfree.study.paper;

import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.study.paper.Claim.Case;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The paper's claims about error. Each figure is a ratio of two MSEs on the same signals. */
final class AccuracyClaims {
  // The paper's band of "comparable" accuracy, and our reading of its "within or near" that band.
  private static final double COMPARABLE = 2;
  private static final double NEARLY_COMPARABLE = 3;

  private final TestErrors errors;
  private final SystemPlan plan;
  private final List<PaperAlgorithm> byPeriod;
  private final List<PaperAlgorithm> bySize;

  AccuracyClaims(TestErrors errors) {
    this.errors = errors;
    this.plan = errors.plan();
    this.byPeriod = plan.byPeriod().stream().map(PaperAlgorithm::learned).toList();
    this.bySize = plan.bySketchSize().stream().map(PaperAlgorithm::learned).toList();
  }

  List<Claim> all() {
    PaperAlgorithm exact = PaperAlgorithm.learned(plan.exact());
    PaperAlgorithm longestPeriod = byPeriod.get(byPeriod.size() - 1);
    Case proposed = overExact(byPeriod.get(0), c -> c.byPeriod() + " " + c.bySketchSize());
    List<Case> sizesOverExact =
        bySize.stream().skip(1).map(c -> overExact(c, PaperAlgorithm::bySketchSize)).toList();
    List<Claim> claims = new ArrayList<>();
    Collections.addAll(
        claims,
        atMost(
                "With the shortest period and the largest sketch, MSE is within twice DU-ISTA's",
                COMPARABLE,
                List.of(proposed))
            .asCentral(),
        atEveryDepth(),
        atMost(
            "P=3 is within or near twice DU-ISTA's MSE (at most 3 times)",
            NEARLY_COMPARABLE,
            periodsOverExact(period -> period == 3)),
        above("MSE rises with P", 1, stepByStep(byPeriod, PaperAlgorithm::byPeriod)),
        above(
                "Periods above 3 exceed twice DU-ISTA's MSE",
                COMPARABLE,
                periodsOverExact(p -> p > 3))
            .asCentral(),
        above("MSE rises as l falls", 1, stepByStep(bySize, PaperAlgorithm::bySketchSize)),
        above("Smaller sketches exceed twice DU-ISTA's MSE", COMPARABLE, sizesOverExact)
            .asCentral(),
        worse(
            "Sketched layers alone do worse than with some exact ones (Corollaries 3 and 4)",
            PaperAlgorithm.learned(plan.sketchedOnly()),
            longestPeriod),
        worse("Learned parameters beat ISTA's", PaperAlgorithm.classic(plan.exact()), exact));
    List<Case> count = countOverGaussian();
    if (!count.isEmpty()) {
      claims.add(
          above("Count Sketch has a higher MSE than the Gaussian sketch in every case", 1, count));
      claims.add(
          atMost(
              "Count Sketch's loss is not significant (at most twice the MSE)", COMPARABLE, count));
    }
    return claims;
  }

  /** Judged at every depth, and shown at the one with the worst verdict, then the highest error. */
  private Claim atEveryDepth() {
    List<Case> cases =
        TestErrors.depths(plan.study()).stream()
            .map(t -> PaperAlgorithm.learned(plan.proposed().withLayers(t)))
            .map(shorter -> overExact(shorter, c -> "worst, at T=" + c.schedule().layers()))
            .toList();
    Comparator<Case> byVerdict =
        Comparator.comparing(c -> ClaimVerdict.atMost(c.figure(), COMPARABLE));
    Case worst = Collections.max(cases, byVerdict.thenComparingDouble(c -> c.figure().value()));
    return atMost("It stays within twice DU-ISTA's at every T", COMPARABLE, List.of(worst));
  }

  private List<Case> countOverGaussian() {
    return plan.withCountSketch().stream()
        .map(PaperAlgorithm::learned)
        .map(c -> new Case(c.byPeriod(), errors.errorRatio(c, c.withSketch(SketchKind.GAUSSIAN))))
        .toList();
  }

  private List<Case> periodsOverExact(IntPredicate periods) {
    return byPeriod.stream()
        .filter(c -> periods.test(c.schedule().period()))
        .map(c -> overExact(c, PaperAlgorithm::byPeriod))
        .toList();
  }

  private Case overExact(PaperAlgorithm algorithm, Function<PaperAlgorithm, String> name) {
    PaperAlgorithm exact = PaperAlgorithm.learned(Schedule.exact(algorithm.schedule().layers()));
    return new Case(name.apply(algorithm), errors.errorRatio(algorithm, exact));
  }

  /** Each algorithm over the one before it. */
  private List<Case> stepByStep(List<PaperAlgorithm> row, Function<PaperAlgorithm, String> name) {
    return IntStream.range(1, row.size())
        .mapToObj(
            i ->
                new Case(
                    name.apply(row.get(i)) + " over " + name.apply(row.get(i - 1)),
                    errors.errorRatio(row.get(i), row.get(i - 1))))
        .toList();
  }

  private Claim worse(String statement, PaperAlgorithm worse, PaperAlgorithm better) {
    return above(statement, 1, stepByStep(List.of(better, worse), PaperAlgorithm::byPeriod));
  }

  private Claim atMost(String statement, double limit, List<Case> cases) {
    return Claim.atMost(statement, plan.system(), limit, cases);
  }

  private Claim above(String statement, double limit, List<Case> cases) {
    return Claim.above(statement, plan.system(), limit, cases);
  }
}

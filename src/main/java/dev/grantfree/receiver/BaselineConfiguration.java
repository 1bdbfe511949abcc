package dev.grantfree.receiver;

import java.util.Map;
import java.util.Set;

/** A {@link Baseline} with its iterations and refit rounds decided. */
public record BaselineConfiguration(
    Baseline baseline, int iterations, int refitRounds, boolean stopsEarly)
    implements Configuration {

  /** One that ends early only where more iterations would change nothing. */
  public BaselineConfiguration(Baseline baseline, int iterations, int refitRounds) {
    this(baseline, iterations, refitRounds, false);
  }

  @Override
  public boolean answersAtDeadline() {
    return stopsEarly && refitRounds == 0;
  }

  @Override
  public Choice choice() {
    boolean refits =
        refitRounds > 0
            || (baseline.settings().contains(DetectorFactory.REFIT)
                && baseline.refitted().isEmpty());
    return new Choice(
            baseline.name(),
            "T=" + iterations,
            refits ? " refit=" + refitRounds : "",
            iterations,
            refits ? Map.of("refit_rounds", refitRounds) : Map.of())
        .stoppingEarly(stopsEarly);
  }

  @Override
  public TrainedDetector prepare(ReceiverBelief belief, Progress progress) {
    return new TrainedDetector(belief, null, baseline.preparer().prepare(this, belief, progress));
  }

  @Override
  public Set<Prior> priors() {
    return refitRounds > 0 ? Set.of(Prior.ACTIVITY) : baseline.priors();
  }

  @Override
  public String method() {
    return refitRounds > 0 ? "refitted" : "";
  }

  @Override
  public Configuration scaled(int iterationFactor, int roundFactor) {
    return new BaselineConfiguration(
        baseline,
        iterations * iterationFactor,
        Math.min(refitRounds * roundFactor, DetectorFactory.MOST_REFIT_ROUNDS),
        stopsEarly);
  }
}

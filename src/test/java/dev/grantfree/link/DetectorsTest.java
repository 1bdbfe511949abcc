package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.sweep.Trial;
import dev.grantfree.study.sweep.TrialExecutor;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DetectorsTest {
  /** All that a new algorithm needs: here, each pilot's correlation with a real observation. */
  private static final DetectorFactory MATCHED_FILTER =
      Baseline.of(
          "matched-filter",
          Set.of(),
          List.of(1),
          (asked, belief, progress) ->
              () ->
                  (observation, decision) -> {
                    new Multiplier()
                        .multiply(
                            belief.operators().adjoint(),
                            observation.data(),
                            0,
                            1,
                            decision.scores(),
                            0);
                    for (int device = 0; device < decision.scores().length; device++) {
                      decision.scores()[device] = Math.abs(decision.scores()[device]);
                    }
                    decision.finishDetection(
                        observation.energy(), belief.pilots().toMatrix().data().length);
                  });

  @Test
  void anAlgorithmThatIsAddedToTheListServesRunsAndStudies() {
    try (var added = Detectors.ALL.add(MATCHED_FILTER)) {
      Scenario scenario =
          Fixtures.small(
              "receiver.algorithm=matched-filter",
              "receiver.layers=3",
              "traffic.activity=0.004",
              "traffic.retries=0",
              "slots=200");

      RunSummary run = Run.of(scenario).execute();

      assertThat(run.total().sums().value(Measures.MISSED_DETECTION).orElseThrow())
          .isBetween(0.01, 0.5);
      assertThat(run.warnings())
          .anyMatch(
              warning ->
                  warning.endsWith(
                      "receiver.layers has no effect with receiver.algorithm = matched-filter"));
      assertThat(
              TrialExecutor.local()
                  .execute(new Trial(Trial.Task.ACCURACY, scenario.render(), 0, 0, false, 0))
                  .slots())
          .isEqualTo(200);
    }
  }
}

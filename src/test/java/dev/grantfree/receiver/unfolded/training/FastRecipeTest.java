package dev.grantfree.receiver.unfolded.training;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.link.Validation;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FastRecipeTest {
  private final TestCell small = TestCell.of(256, 128, 1, false, 1);

  @Test
  void thePapersCellIsRecoveredAlmostAsWellAsItCanBe() {
    ReceiverBelief belief = TestCell.of(1024, 512, 1, false, 1).belief(KernelKind.AUTO);
    Schedule schedule = new Schedule(2, SketchKind.GAUSSIAN, 256, 20);

    TrainedDetector prepared =
        IstaConfiguration.learned(schedule, DetectorFactory.DEFAULT_REFIT_ROUNDS)
            .prepare(belief, Progress.NONE);

    Validation validation = Slots.validate(prepared.newRecovery(), belief, 0.001, 300);
    assertThat(validation.nmseDb()).isBetween(-47.0, -45.0);
    assertThat(validation.missed()).isLessThan(0.02);
  }

  @ParameterizedTest
  @EnumSource
  void learnedLayersBeatClassicOnesByFar(ThresholdRule rule) {
    ReceiverBelief belief = small.belief(KernelKind.GRAM);
    Schedule schedule = new Schedule(2, SketchKind.COUNT, 64, 16);

    double learned = nmseDb(FastRecipe.train(schedule, rule, belief, Progress.NONE), belief);

    assertThat(learned)
        .isLessThan(nmseDb(StartingModels.untrained(belief, schedule, rule), belief) - 8);
  }

  @Test
  void oneSeedGivesOneModel() {
    assertThat(
            FastRecipe.train(
                Schedule.exact(3),
                ThresholdRule.RESIDUAL,
                small.belief(KernelKind.GRAM),
                Progress.NONE))
        .isEqualTo(
            FastRecipe.train(
                Schedule.exact(3),
                ThresholdRule.RESIDUAL,
                small.belief(KernelKind.GRAM),
                Progress.NONE));
  }

  @Test
  void retrainingAdaptsToABusierCell() {
    Model quiet =
        FastRecipe.train(
            Schedule.exact(12),
            ThresholdRule.RESIDUAL,
            small.with(new Conditions(0.01, 1, 0.01)).belief(KernelKind.GRAM),
            Progress.NONE);
    ReceiverBelief busy = small.with(new Conditions(0.1, 1, 0.01)).belief(KernelKind.GRAM);

    assertThat(nmseDb(FastRecipe.retrain(quiet, busy, Progress.NONE), busy))
        .isLessThan(nmseDb(quiet, busy) - 2);
  }

  private static double nmseDb(Model model, ReceiverBelief belief) {
    return Slots.validate(Slots.recovery(model, belief), belief, 0.001, 100).nmseDb();
  }
}

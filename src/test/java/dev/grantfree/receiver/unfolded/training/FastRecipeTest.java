package dev.grantfree.receiver.unfolded.training;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.link.Validation;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Detectors;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.StartingModels;
import dev.grantfree.testing.TestCell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FastRecipeTest {
  private final TestCell small = TestCell.of(256, 128, 1, false, 1);

  @Test
  void thePapersCellIsRecoveredAlmostAsWellAsItCanBe() {
    Preparation setting = TestCell.of(1024, 512, 1, false, 1).setting(KernelKind.AUTO);
    Schedule schedule = new Schedule(2, SketchKind.GAUSSIAN, 256, 20);

    TrainedDetector prepared =
        Detectors.prepare(Configuration.learned(schedule, Model.DEFAULT_REFIT_ROUNDS), setting);

    Validation validation = Validation.of(prepared.newRecovery(), setting, 0.001, 300);
    assertThat(validation.nmseDb()).isBetween(-47.0, -45.0);
    assertThat(validation.missed()).isLessThan(0.02);
  }

  @ParameterizedTest
  @EnumSource
  void learnedLayersBeatClassicOnesByFar(ThresholdRule rule) {
    Preparation setting = small.setting(KernelKind.GRAM);
    Schedule schedule = new Schedule(2, SketchKind.COUNT, 64, 16);

    double learned = nmseDb(FastRecipe.train(schedule, rule, setting), setting);

    assertThat(learned)
        .isLessThan(
            nmseDb(StartingModels.untrained(setting.kernel(), schedule, rule), setting) - 8);
  }

  @Test
  void oneSeedGivesOneModel() {
    assertThat(
            FastRecipe.train(
                Schedule.exact(3), ThresholdRule.RESIDUAL, small.setting(KernelKind.GRAM)))
        .isEqualTo(
            FastRecipe.train(
                Schedule.exact(3), ThresholdRule.RESIDUAL, small.setting(KernelKind.GRAM)));
  }

  @Test
  void retrainingAdaptsToABusierCell() {
    Model quiet =
        FastRecipe.train(
            Schedule.exact(12),
            ThresholdRule.RESIDUAL,
            small.with(new Conditions(0.01, 1, 0.01)).setting(KernelKind.GRAM));
    Preparation busy = small.with(new Conditions(0.1, 1, 0.01)).setting(KernelKind.GRAM);

    assertThat(nmseDb(FastRecipe.retrain(quiet, busy), busy)).isLessThan(nmseDb(quiet, busy) - 2);
  }

  private static double nmseDb(Model model, Preparation setting) {
    return Validation.of(model.newRecovery(setting.kernel()), setting, 0.001, 100).nmseDb();
  }
}

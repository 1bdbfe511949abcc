package dev.grantfree.receiver.unfolded.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.BadInputException;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.IstaFamily;
import dev.grantfree.receiver.unfolded.Recipe;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperRecipeTest {
  @ParameterizedTest
  @CsvSource({"1,2.5e-5", "2,2.5e-5", "5,1e-5", "8,4e-6", "0,1e-6", "100,1e-6"})
  void ratesAreThePapers(int period, double rate) {
    assertThat(PaperRecipe.rate(new Schedule(period, SketchKind.GAUSSIAN, 8, 4)))
        .isCloseTo(rate, withinPercentage(1e-6));
  }

  @Test
  void aTrainingTooLargeForTheHeapIsRefusedBeforeItStarts() {
    PaperRecipe recipe =
        new PaperRecipe(Ensemble.real(1_000_000, 64, new Conditions(0.05, 1, 0.01)), 1, 50, 50);

    assertThatThrownBy(() -> recipe.requireRoom(10, 1000))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("1000 layers");
  }

  @Test
  void aModelTrainedOnFreshMatricesBeatsTheUntrainedOneOnAnother() {
    List<Double> shares = new ArrayList<>();
    ReceiverBelief belief = TestCell.of(96, 48, 1, false, 1).belief(KernelKind.DIRECT);
    Schedule schedule = new Schedule(2, SketchKind.GAUSSIAN, 24, 10);

    TrainedDetector trained =
        new IstaConfiguration(IstaFamily.DU_PSISTA, schedule, ThresholdRule.FIXED, 0, Recipe.PAPER)
            .prepare(belief, (share, loss) -> shares.add(share));
    TrainedDetector untrained =
        new IstaConfiguration(IstaFamily.PSISTA, schedule, ThresholdRule.FIXED, 0, Recipe.PAPER)
            .prepare(belief, Progress.NONE);

    assertThat(Slots.validate(trained.newRecovery(), belief, 0.01, 100).nmseDb())
        .isLessThan(Slots.validate(untrained.newRecovery(), belief, 0.01, 100).nmseDb() - 1);
    assertThat(shares).hasSize(10 * PaperRecipe.STEPS).isSorted().endsWith(1.0);
  }
}

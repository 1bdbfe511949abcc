package dev.grantfree.receiver.unfolded.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.Rng;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.StartingModels;
import dev.grantfree.testing.TestCell;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PosteriorRecipeTest {
  @Property(tries = 20, seed = "1")
  void theGradientMatchesFiniteDifferencesOfTheCrossEntropy(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 64) int freedom) {
    Rng rng = Rng.of(seed, "samples");
    List<LayerLoss.Sample> samples =
        Stream.generate(
                () ->
                    new LayerLoss.Sample(
                        8 * rng.nextDouble(),
                        3 * rng.nextDouble(),
                        -2,
                        rng.nextDouble(),
                        rng.nextDouble() < 0.3))
            .limit(30)
            .toList();
    LayerLoss loss = new LayerLoss(samples, freedom);
    double[] parameters =
        DoubleStream.generate(() -> 0.4 * rng.nextGaussian()).limit(LayerLoss.PARAMETERS).toArray();

    double[] gradient = loss.gradient(parameters);

    for (int i = 0; i < parameters.length; i++) {
      double[] above = parameters.clone();
      double[] below = parameters.clone();
      above[i] += 1e-6;
      below[i] -= 1e-6;
      double slope =
          (crossEntropy(loss, samples, above) - crossEntropy(loss, samples, below)) / 2e-6;
      assertThat(gradient[i]).isCloseTo(slope, within(1e-5));
    }
  }

  @Example
  void learnedConstantsBeatThoseOfTheTheoryInAShallowModel() {
    Preparation setting =
        TestCell.of(400, 20, 48, true, 3).with(new Conditions(0.05, 1, 1)).setting(KernelKind.AUTO);
    Schedule schedule = new Schedule(3, SketchKind.SHORTLIST, 40, 6);

    assertThat(missed(PosteriorRecipe.train(schedule, true, setting), setting))
        .isLessThan(0.7 * missed(StartingModels.posterior(schedule, true), setting));
  }

  private static double missed(Model model, Preparation setting) {
    return Validation.of(TrainedDetector.of(setting, model).newRecovery(), setting, 0.001, 96)
        .missed();
  }

  private static double crossEntropy(
      LayerLoss loss, List<LayerLoss.Sample> samples, double[] parameters) {
    Model model = StartingModels.posterior(Schedule.exact(1), true);
    loss.setLayer(model, 0, parameters);
    double sum = 0;
    for (LayerLoss.Sample sample : samples) {
      double logOdds =
          model.posterior().weight()[0] * (sample.fit() / model.lambda()[0] - sample.penalty())
              + model.posterior().offset()[0]
              + sample.priorLogOdds();
      double chance =
          (1 - model.eta()[0]) * sample.chance() + model.eta()[0] / (1 + Math.exp(-logOdds));
      sum -= Math.log(1e-4 + (sample.sent() ? chance : 1 - chance));
    }
    return sum;
  }
}

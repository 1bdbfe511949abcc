package dev.grantfree.receiver.unfolded.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.testing.Slots;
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
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 64) int realDimensions) {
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
    LayerLoss loss = new LayerLoss(samples, realDimensions);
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
    Schedule schedule = new Schedule(3, SketchKind.SHORTLIST, 40, 4);
    double learned = 0;
    double theory = 0;
    for (int seed = 1; seed <= 3; seed++) {
      ReceiverBelief belief =
          TestCell.of(400, 20, 48, true, seed)
              .with(new Conditions(0.05, 1, 1))
              .belief(KernelKind.AUTO);
      learned +=
          missed(
              PosteriorRecipe.train(
                  StartingModels.posterior(schedule, true), belief, Progress.NONE),
              belief);
      theory += missed(StartingModels.posterior(schedule, true), belief);
    }

    assertThat(learned).isLessThan(0.8 * theory);
  }

  private static double missed(Model model, ReceiverBelief belief) {
    return Slots.validate(
            TrainedDetector.of(belief, new UnfoldedModel(model)).newRecovery(), belief, 0.001, 300)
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
      double probability =
          (1 - model.eta()[0]) * sample.probability() + model.eta()[0] / (1 + Math.exp(-logOdds));
      sum -= Math.log(1e-4 + (sample.sent() ? probability : 1 - probability));
    }
    return sum;
  }
}

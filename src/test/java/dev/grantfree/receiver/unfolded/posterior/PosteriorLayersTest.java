package dev.grantfree.receiver.unfolded.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.Shortlist;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.receiver.unfolded.training.PosteriorRecipe;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.complex.Complex;

class PosteriorLayersTest {
  private static final Conditions LOW_SNR = new Conditions(0.06, 1, 2);

  @Property(tries = 12, seed = "1")
  void whitenedLayersWeighADeviceByItsGaussianLikelihoodRatio(
      @ForAll boolean complex,
      @ForAll @IntRange(min = 1, max = 5) int antennas,
      @ForAll @IntRange(min = 9, max = 21) int symbols) {
    TestCell cell =
        TestCell.of(40, symbols, antennas, complex, symbols).with(new Conditions(0.1, 1, 0.2));
    // The reference leaves out the discount for a Y that is stronger than the covariance explains.
    // Believing more noise than there is avoids it in these slots.

    Conditions believed = new Conditions(0.1, 1, 1);
    Model model = StartingModels.posterior(new Schedule(3, SketchKind.SHORTLIST, 12, 3), true);
    Matrix y = cell.slot(0).observation();
    List<Double> errors = new ArrayList<>();

    PosteriorLayers layers =
        new PosteriorLayers(cell.with(believed).belief(KernelKind.DIRECT), model);
    layers.start(y, SlotPrior.NONE);
    for (int layer = 0; layer < 3; layer++) {
      ActivityPosterior posterior = layers.observe(layer);
      for (int device : layer == 0 ? new int[0] : posterior.observed()) {
        double expected =
            logLikelihood(cell, y, posterior, device, 1)
                - logLikelihood(cell, y, posterior, device, 0);
        errors.add(
            Math.abs(posterior.fit(device) - posterior.penalty(device) - expected)
                / (1 + Math.abs(expected)));
      }
      layers.step(layer);
    }

    assertThat(errors).isNotEmpty().allMatch(error -> error < 1e-3);
  }

  @Example
  void layersWithTheOnsagerTermReachWhatAmpDoes() {
    TestCell cell = TestCell.of(600, 200, 1, true, 2).with(LOW_SNR);
    ReceiverBelief belief = cell.belief(KernelKind.DIRECT);
    Validation amp = validate(Slots.baseline("amp", 30).prepare(belief, Progress.NONE), belief);

    for (Schedule schedule :
        List.of(Schedule.exact(12), new Schedule(3, SketchKind.SHORTLIST, 150, 14))) {
      Validation ours =
          validate(
              TrainedDetector.of(
                  belief, new UnfoldedModel(StartingModels.posterior(schedule, false))),
              belief);

      assertThat(ours.nmseDb()).isCloseTo(amp.nmseDb(), within(0.3));
      assertThat(ours.missed()).isCloseTo(amp.missed(), withinPercentage(15));
    }
  }

  @Example
  void whitenedLayersMissFewerThanAmpForLessWorkWithMoreSendersThanSymbols() {
    TestCell cell = TestCell.of(400, 20, 48, true, 3).with(LOW_SNR);
    ReceiverBelief belief = cell.belief(KernelKind.AUTO);
    Model model =
        PosteriorRecipe.train(
            StartingModels.posterior(new Schedule(3, SketchKind.SHORTLIST, 48, 8), true),
            belief,
            Progress.NONE);

    Validation ours = validate(TrainedDetector.of(belief, new UnfoldedModel(model)), belief);
    Validation amp = validate(Slots.baseline("amp", 30).prepare(belief, Progress.NONE), belief);

    assertThat(ours.missed()).isLessThan(amp.missed());
    assertThat(ours.meanWork()).isLessThan(amp.meanWork() / 2);
  }

  @Property(tries = 4, seed = "1")
  void silenceShowsNobodyAndNanFails(@ForAll boolean whitened, @ForAll boolean compressed) {
    TestCell cell = TestCell.of(60, 8, compressed ? 12 : 2, true, 4);
    Recovery recovery =
        Slots.recovery(
            StartingModels.posterior(new Schedule(2, SketchKind.SHORTLIST, 10, 4), whitened),
            cell.with(LOW_SNR).belief(KernelKind.AUTO));
    Matrix y = Matrix.zeros(8, cell.dimensions().antennas(), true);

    assertThat(cell.recover(recovery, y).scores()).containsOnly(0);
    y.data()[3] = Float.NaN;
    assertThat(cell.recover(recovery, y).status()).isEqualTo(Decision.Status.FAILED);
    assertThat(cell.recover(recovery, cell.slot(0).observation()).status())
        .isEqualTo(Decision.Status.RECOVERED);
  }

  @Property(tries = 50, seed = "2")
  void aShortlistHoldsTheHighestRanksInTheOrderOfTheDevices(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 90) int most) {
    Rng rng = Rng.of(seed, "ranks");
    float[] ranks = new float[80];
    IntStream.range(0, 80).forEach(i -> ranks[i] = (float) rng.nextDouble());
    Shortlist list = new Shortlist();

    list.renew(ranks, most, 0.2f);

    assertThat(Arrays.copyOf(list.columns(), list.size()))
        .containsExactly(
            IntStream.range(0, 80)
                .boxed()
                .filter(i -> ranks[i] > 0.2f)
                .sorted(Comparator.comparing(i -> -ranks[i]))
                .limit(most)
                .mapToInt(i -> i)
                .sorted()
                .toArray());
  }

  private static Validation validate(TrainedDetector detector, ReceiverBelief belief) {
    return Slots.validate(detector.newRecovery(), belief, 0.001, 48);
  }

  /**
   * With {@code device} at this power, the likely others at their chance, and the rest as noise.
   */
  private static double logLikelihood(
      TestCell cell, Matrix y, ActivityPosterior posterior, int device, double power) {
    double[] powers = new double[cell.dimensions().devices()];
    double noise =
        1 + IntStream.range(0, powers.length).mapToDouble(j -> posterior.probabilities()[j]).sum();
    for (int listed : posterior.observed()) {
      powers[listed] =
          posterior.probabilities()[listed] > ActivityPosterior.NEGLIGIBLE
              ? posterior.probabilities()[listed]
              : 0;
      noise -= powers[listed];
    }
    powers[device] = power;
    PlainMatrix pilots = PlainMatrix.of(cell.pilots());
    PlainMatrix covariance =
        PlainMatrix.of(y.rows(), y.rows(), (i, j) -> new Complex(i.equals(j) ? 1 : 0)).times(noise);
    for (int j = 0; j < powers.length; j++) {
      covariance =
          covariance.plus(pilots.column(j).times(pilots.column(j).adjoint()).times(powers[j]));
    }
    PlainMatrix observed = PlainMatrix.of(y);
    double misfit = observed.adjoint().times(covariance.inverse()).times(observed).trace();
    return -(y.columns() * covariance.logDeterminant() + misfit) * y.parts() / 2;
  }
}

package dev.grantfree.recover;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.recover.fitting.SignalRows;
import dev.grantfree.scenario.Scenario;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The user's equations as the kernels want them: in floats, with pilots of unit mean power. All
 * scaling is done in double precision, before the rounding.
 *
 * @param columnScales what each column was divided by; 0 for a zero column, whose device is silent
 * @param whitener what was done to every column before that, and must be done to observations
 */
record ScaledSystem(
    SignalModel model,
    PilotOperators operators,
    LargeScaleGains gains,
    double[] columnScales,
    Optional<Whitener> whitener) {
  /** λmax over that of a Gaussian matrix, from which whitening pays. */
  private static final double CORRELATED = 2;

  private static final int NOISE_PROBES = 8;

  /** The matrix scaled as a whole, for parameters that were made for it as it is. */
  static ScaledSystem asGiven(SignalModel model, Scenario scenario) {
    double scale = model.pilots().rootMeanSquare();
    return create(model, scenario, Optional.empty(), scale);
  }

  /** Every column scaled to the same norm. */
  static ScaledSystem normalised(SignalModel model, Scenario scenario) {
    return create(model, scenario, Optional.empty(), 0);
  }

  /** Whitened with the given ridge, and then normalised. */
  static ScaledSystem whitened(SignalModel model, Scenario scenario, double ridge) {
    return create(model, scenario, Optional.of(Whitener.of(model, ridge)), 0);
  }

  /** The same, with {@code sketch} (l × m) in every sketched layer. */
  ScaledSystem withSketch(NumericArray sketch) {
    return new ScaledSystem(
        model, operators.withSketchMatrix(sketch.toMatrix(1)), gains, columnScales, whitener);
  }

  ScaledSystem withGains(float[] known) {
    return new ScaledSystem(model, operators, LargeScaleGains.of(known), columnScales, whitener);
  }

  /** What a receiver of these equations believes under the given conditions. */
  ReceiverBelief belief(Conditions conditions, long seed) {
    return ReceiverBelief.plain(operators, model.antennas(), conditions, seed)
        .with(gains, new float[0]);
  }

  CellOutline outline(Conditions conditions) {
    return belief(conditions, 0).outline();
  }

  /** Whether the columns are so correlated that layers would converge slowly. */
  boolean correlated() {
    double edge = Math.sqrt(model.pilotLength()) + Math.sqrt(model.devices());
    return operators.largestEigenvalue() > CORRELATED * edge * edge;
  }

  /** The observation, divided by {@code scale}. */
  Matrix observation(double[] observation, double scale) {
    Matrix matrix = Matrix.zeros(model.pilotLength(), model.antennas(), model.complex());
    round(whiten(whitener, observation), scale, matrix.data(), 0);
    return matrix;
  }

  /** The user's X, from the estimate for an observation that was divided by {@code scale}. */
  SignalRows signal(Matrix estimate, double scale) {
    int n = model.devices();
    int planes = model.planes();
    int[] devices =
        IntStream.range(0, n)
            .filter(j -> columnScales[j] > 0 && estimate.rowEnergy(j) > 0)
            .toArray();
    double[] values = new double[devices.length * planes];
    for (int i = 0; i < values.length; i++) {
      int device = devices[i / planes];
      values[i] = estimate.data()[(i % planes) * n + device] * scale / columnScales[device];
    }
    return new SignalRows(planes, devices, values);
  }

  /** Converts the conditions of the user's Y with unit-power pilots to those of these equations. */
  Conditions fromUser(Conditions ofUser) {
    return new Conditions(
        ofUser.activity(),
        ofUser.signalPower() * signalGain(),
        ofUser.noiseVariance() * noiseGain());
  }

  Conditions toUser(Conditions here) {
    return new Conditions(
        here.activity(), here.signalPower() / signalGain(), here.noiseVariance() / noiseGain());
  }

  private double signalGain() {
    return IntStream.range(0, columnScales.length)
            .filter(j -> columnScales[j] > 0)
            .mapToDouble(
                j ->
                    operators.pilotEnergies()[j]
                        * Math.pow(columnScales[j] / model.columnSize(j), 2))
            .average()
            .orElseThrow()
        / model.pilotLength();
  }

  private double noiseGain() {
    double[] noise = new double[NOISE_PROBES * model.pilotLength() * model.parts()];
    Rng rng = Rng.of(0, "noise gain");
    Arrays.setAll(noise, i -> rng.nextGaussian());
    return SignalModel.energy(whiten(whitener, noise)) / SignalModel.energy(noise);
  }

  /** A {@code commonScale} of 0 gives each column its own. */
  private static ScaledSystem create(
      SignalModel model, Scenario scenario, Optional<Whitener> whitener, double commonScale) {
    Matrix pilots = Matrix.zeros(model.pilotLength(), model.devices(), model.complex());
    double[] scales = new double[model.devices()];
    for (int device = 0; device < scales.length; device++) {
      double[] column = whiten(whitener, model.column(device));
      double size = Math.sqrt(SignalModel.energy(column) / model.pilotLength());
      if (size > 0) {
        scales[device] = commonScale > 0 ? commonScale : size;
        round(column, scales[device], pilots.data(), device * column.length);
      }
    }
    PilotOperators operators =
        PilotOperators.create(
            pilots, model.antennas(), scenario.receiver().kernel(), scenario.seed());
    return new ScaledSystem(
        model, operators, LargeScaleGains.equal(scales.length, 1), scales, whitener);
  }

  private static double[] whiten(Optional<Whitener> whitener, double[] planes) {
    return whitener.map(present -> present.apply(planes)).orElse(planes);
  }

  private static void round(double[] values, double scale, float[] target, int to) {
    for (int i = 0; i < values.length; i++) {
      target[to + i] = (float) (values[i] / scale);
    }
  }
}

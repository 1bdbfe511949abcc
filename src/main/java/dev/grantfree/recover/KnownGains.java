package dev.grantfree.recover;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.Conditions;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.scenario.Scenario;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * The variance of each device's entries of X when it sends. Whoever knows these has the model of a
 * cell, and gets the receiver that a study of that cell would.
 *
 * @param noiseVariance the one that was stored beside them
 */
public record KnownGains(NumericArray values, OptionalDouble noiseVariance) {
  private static final double WIDEST_RATIO = 1e12;

  /** Reads {@code noise_variance} too, if the gains are one of several arrays, as from generate. */
  public static KnownGains read(MatrixSource source, Consumer<String> notices) {
    NumericArray values = MatrixFiles.read(source, notices);
    try {
      NumericArray noise = MatrixFiles.read(new MatrixSource(source.file(), "noise_variance"));
      boolean usable = noise.size() == 1 && !noise.complex() && noise.real()[0] >= 0;
      return new KnownGains(
          values, usable ? OptionalDouble.of(noise.real()[0]) : OptionalDouble.empty());
    } catch (BadInputException none) {
      return new KnownGains(values, OptionalDouble.empty());
    }
  }

  void check(NumericArray pilots) {
    int devices = pilots.length(1);
    if (values.complex()
        || values.size() != devices
        || Math.max(values.length(0), values.length(1)) != devices) {
      throw BadInputException.formatted(
          "%s is %s%s, but the gains must be %s real numbers, one for each column of %s",
          values.label(),
          NumericArray.describe(values.shape()),
          values.complex() ? " and complex" : "",
          devices,
          pilots.label());
    }
    double usual = median();
    for (int device = 0; device < devices; device++) {
      double gain = values.real()[device];
      if (!(gain > 0 && gain <= WIDEST_RATIO * Math.abs(usual) && gain >= usual / WIDEST_RATIO)) {
        throw new BadInputException(
            values.label()
                + ": gain "
                + (device + 1)
                + " is "
                + gain
                + ", but gains are powers, not dB: above zero, and within a factor of 1e12 of their median");
      }
    }
  }

  /** The gains divided by their median. */
  float[] relative() {
    double usual = median();
    float[] relative = new float[values.size()];
    for (int device = 0; device < relative.length; device++) {
      relative[device] = (float) (values.real()[device] / usual);
    }
    return relative;
  }

  /**
   * The conditions of the user's Y with unit-power pilots. An activity that is not stated is the
   * one that accounts for the power received.
   */
  Conditions conditions(
      Scenario scenario, SignalModel model, Batches batches, DoubleSupplier estimatedNoise) {
    Conditions stated = MatrixSettings.stated(scenario, model);
    double noise =
        MatrixSettings.statedNoise(scenario)
            .orElseGet(() -> noiseVariance.orElseGet(estimatedNoise));
    double received =
        batches.all().stream()
                .mapToDouble(i -> SignalModel.energy(batches.observation(i)))
                .average()
                .orElseThrow()
            / model.pilotLength()
            / model.antennas();
    double ofAll =
        scenario.conditions().signalPower()
            * IntStream.range(0, model.devices())
                .mapToDouble(j -> values.real()[j] * Math.pow(model.columnSize(j), 2))
                .sum();
    double activity =
        scenario.isGiven("traffic.activity")
            ? stated.activity()
            : Math.min(Math.max((received - noise) / ofAll, 1.0 / model.devices()), 1);
    return new Conditions(activity, stated.signalPower() * median(), noise);
  }

  private double median() {
    return new Median().evaluate(values.real());
  }
}

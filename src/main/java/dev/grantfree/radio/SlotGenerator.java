package dev.grantfree.radio;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Multiplier;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.rng.sampling.CombinationSampler;

/**
 * Draws slots: it applies a channel model's coefficients to the pilots, and then the impairments.
 */
public final class SlotGenerator {

  private SlotGenerator() {}

  /**
   * A slot of a run, in which {@code senders}, in rising order, send. The noise, and each device's
   * fading and delay, have random streams of their own, so they do not depend on who else sends.
   */
  public static Transmission transmit(
      Uplink uplink, int[] senders, Conditions conditions, long slot, long seed) {
    Rng rng = Rng.of(seed, "noise");
    return transmit(
        uplink,
        senders,
        conditions,
        slot,
        rng,
        (purpose, device) -> rng.restart(seed, purpose, device));
  }

  /** An independent slot, whose senders are drawn as {@code conditions} say. */
  public static Transmission draw(Uplink uplink, Conditions conditions, long seed) {
    int[] senders = senders(uplink, conditions, Rng.of(seed, "senders"));
    return transmit(uplink, senders, conditions, ChannelModel.INDEPENDENT_SLOT, seed);
  }

  /** The same from a single random stream, on which the paper's stored studies depend. */
  public static Transmission draw(Uplink uplink, Conditions conditions, Rng rng) {
    int[] senders = senders(uplink, conditions, rng);
    return transmit(
        uplink, senders, conditions, ChannelModel.INDEPENDENT_SLOT, rng, (purpose, device) -> rng);
  }

  private static Transmission transmit(
      Uplink uplink,
      int[] senders,
      Conditions conditions,
      long slot,
      Rng noise,
      BiFunction<String, Integer, Rng> streams) {
    Dimensions dimensions = uplink.dimensions();
    ColumnLayout layout = dimensions.layout();
    int rows = dimensions.pilotLength();
    boolean varies = uplink.channel().variesOverPilot();
    Matrix observation =
        Matrix.gaussian(
            rows, dimensions.antennas(), dimensions.complex(), conditions.noiseVariance(), noise);
    Matrix channel = Matrix.zeros(varies ? rows : 1, dimensions.antennas(), dimensions.complex());
    SparseRows signal = SparseRows.of(dimensions.planes(), senders);
    for (int k = 0; k < senders.length; k++) {
      drawChannel(
          uplink,
          senders[k],
          slot,
          conditions.signalPower(),
          streams.apply("fading", senders[k]),
          channel);
      int delay =
          layout.hasDelays() ? streams.apply("delay", senders[k]).nextInt(layout.delays()) : 0;
      signal.columns()[k] = layout.column(senders[k], delay);
      if (varies) {
        addVarying(uplink, channel, signal, k, observation);
      } else {
        System.arraycopy(channel.data(), 0, signal.values(), k * signal.planes(), signal.planes());
      }
    }
    if (!varies) {
      addFlat(uplink, signal, observation);
    }
    uplink.impairments().adc().ifPresent(adc -> adc.convert(observation));
    return new Transmission(signal, observation, conditions.noiseVariance(), uplink.impairments());
  }

  /** Writes one sender's fading, times its amplitude at each access point. */
  private static void drawChannel(
      Uplink uplink, int device, long slot, double power, Rng rng, Matrix channel) {
    int points = uplink.dimensions().points();
    uplink.channel().draw(device, slot, rng, channel);
    uplink.impairments().shapeFading(device, points, rng, channel);
    float[] values = channel.data();
    for (int point = 0, length = values.length / points; point < points; point++) {
      float amplitude = (float) Math.sqrt(power * uplink.gains().at(point)[device]);
      Floats.scale(amplitude, values, point * length, values, point * length, length);
    }
  }

  /** Adds A X to the observation. */
  private static void addFlat(Uplink uplink, SparseRows signal, Matrix observation) {
    Dictionary pilots = uplink.pilots();
    SparseRows rows = signal;
    if (uplink.impairments().frequencyOffset() > 0) {
      pilots =
          uplink
              .impairments()
              .rotatedPilots(pilots, uplink.dimensions().layout(), signal.support());
      rows = SparseRows.of(signal.planes(), IntStream.range(0, signal.size()).toArray());
      System.arraycopy(signal.values(), 0, rows.values(), 0, signal.size() * signal.planes());
    }
    new Multiplier().addProduct(1, LinearMap.of(pilots), rows, observation.data(), 0);
  }

  /**
   * Adds sender k's pilot times its channel, symbol by symbol. Its row of X is the mean channel.
   */
  private static void addVarying(
      Uplink uplink, Matrix channel, SparseRows signal, int k, Matrix observation) {
    int[] column = {signal.columns()[k]};
    Matrix pilot =
        uplink.impairments().rotatedPilots(uplink.pilots(), uplink.dimensions().layout(), column);
    for (int a = 0; a < channel.columns(); a++) {
      for (int i = 0; i < channel.rows(); i++) {
        Complex entry =
            new Complex(pilot.real(i, 0), pilot.imaginary(i, 0))
                .multiply(new Complex(channel.real(i, a), channel.imaginary(i, a)));
        observation.set(
            i,
            a,
            observation.real(i, a) + entry.getReal(),
            observation.imaginary(i, a) + entry.getImaginary());
      }
    }
    for (int i = 0; i < channel.data().length; i++) {
      signal.values()[k * signal.planes() + i / channel.rows()] +=
          channel.data()[i] / channel.rows();
    }
  }

  /** In rising order. */
  private static int[] senders(Uplink uplink, Conditions conditions, Rng rng) {
    int devices = uplink.dimensions().devices();
    double activity = conditions.activity();
    float[] relative = uplink.relativeActivity();
    if (relative.length > 0) {
      return IntStream.range(0, devices)
          .filter(device -> rng.nextDouble() < activity * relative[device])
          .toArray();
    }
    int count = (int) Math.round(activity * devices);
    if (conditions.fixedCount() && count > 0) {
      return IntStream.of(new CombinationSampler(rng, devices, count).sample()).sorted().toArray();
    }
    IntStream.Builder senders = IntStream.builder();
    for (double device = rng.nextGeometric(activity);
        device < devices;
        device += 1.0 + rng.nextGeometric(activity)) {
      senders.add((int) device);
    }
    return senders.build().toArray();
  }
}

package dev.grantfree.link;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.DataScore;
import dev.grantfree.measure.Reception;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.ResourceGrid;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.Combiner;
import dev.grantfree.receiver.estimation.PayloadChannels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.special.Erf;

/**
 * The payloads of a slot: the receiver builds its combiners, which then meet the true channels.
 * Sender k has SINR |wₖᴴhₖ|² / (Σⱼ≠ₖ |wₖᴴhⱼ|² + σ²‖wₖ‖²). Data symbols and their noise are complex
 * also where the channel is real.
 *
 * <p>Where channels vary, or are believed to, the payload is cut into equal parts, each with the
 * channels at one of the grid's payload samples. A decoder knows one complex gain for its packet:
 * the mean ratio of wᴴh to what the receiver expected. What differs from that is interference. One
 * instance belongs to one thread.
 */
public final class DataPhase {
  private static final double LOG_2 = Math.log(2);

  private final DataFormat format;
  private final ColumnLayout layout;
  private final ResourceGrid grid;
  private final PayloadChannels estimates;
  private final List<Combiner> combiners;
  private final List<CombinedPayloads> parts;
  private long work;

  public DataPhase(DataFormat format, ReceiverBelief belief) {
    this.format = format;
    this.layout = belief.layout();
    this.grid = belief.propagation().grid();
    this.estimates = new PayloadChannels(belief);
    int samples = Math.max(1, grid.payloadSamples().size());
    ReceiverBelief withAllNoise =
        belief.with(belief.conditions().withNoise(belief.noise().withAllModes()));
    this.combiners =
        Stream.generate(() -> new Combiner(format, withAllNoise))
            .limit(belief.propagation().varies() ? samples : 1)
            .toList();
    this.parts =
        Stream.generate(() -> new CombinedPayloads(format, belief.dimensions()))
            .limit(samples)
            .toList();
  }

  /** Builds the receiver's combiners, once the decision's devices have been detected. */
  public void combine(Matrix observation, Decision decision) {
    work = estimates.estimate(observation, decision);
    for (int i = 0; i < combiners.size(); i++) {
      work +=
          combiners.get(i).build(estimates.at(i), Math.max(1, format.symbols() / combiners.size()));
    }
  }

  /** Decodes the slot that was last combined. Each sender has a random stream of its own. */
  public DataScore score(Transmission slot, long slotSeed) {
    SparseRows truth = slot.channels();
    List<SparseRows> channels =
        slot.payloadChannels().isEmpty() ? List.of(truth) : slot.payloadChannels();
    List<CombinedPayloads> used = parts.subList(0, Math.max(channels.size(), combiners.size()));
    for (int i = 0; i < used.size(); i++) {
      used.get(i).start(slot, channels.get(i % channels.size()));
    }
    boolean uncoded = format.decoding() == DataFormat.Decoding.UNCODED;
    IntStream.Builder lost = IntStream.builder();
    double wrongBits = 0;
    Map<Integer, Reception> undecoded = new HashMap<>();
    for (int k = 0; k < truth.size(); k++) {
      int column = truth.columns()[k];
      int device = slot.senders()[k];
      Rng rng = Rng.of(slotSeed, "payload", device);
      boolean heard = true;
      for (int i = 0; i < used.size(); i++) {
        heard &= used.get(i).select(combiners.get(i % combiners.size()), column);
      }
      double step = slot.impairments().phaseStep(device);
      boolean decoded;
      double luck = 0;
      if (uncoded) {
        double wrong = heard ? wrongBits(used, k, column, step, rng) : format.payloadBits() / 2.0;
        wrongBits += wrong;
        decoded = wrong == 0;
      } else {
        luck = rng.nextDouble();
        decoded = heard && luck >= lossProbability(format, sinrs(used, k, step));
      }
      if (!decoded) {
        lost.add(device);
      }
      if (!decoded && heard && format.combining() == DataFormat.Combining.CHASE) {
        double[] sinrs = sinrs(used, k, step);
        undecoded.put(
            device,
            new Reception(
                sinrs, uncoded ? rng.nextDouble() * lossProbability(format, sinrs) : luck));
      }
    }
    long bits = uncoded ? (long) truth.size() * format.payloadBits() : 0;
    return new DataScore(truth.size(), lost.build().toArray(), bits, wrongBits, work, undecoded);
  }

  public static boolean decodes(DataFormat format, Reception heard) {
    return heard.luck() >= lossProbability(format, heard.sinrs());
  }

  /**
   * The normal approximation for B bits in D symbols: Q((D·C − B + ½·log₂D) / √(D·V)). C and V are
   * the means over the parts of log₂(1 + SINR) and of (1 − (1 + SINR)⁻²)·(log₂e)². Without a code,
   * each bit is taken to be wrong with Q(√SINR).
   */
  static double lossProbability(DataFormat format, double... sinrs) {
    if (format.decoding() == DataFormat.Decoding.UNCODED) {
      return -Math.expm1(
          format.payloadBits()
              * Arrays.stream(sinrs)
                  .map(sinr -> Math.log1p(-Erf.erfc(Math.sqrt(sinr / 2)) / 2))
                  .average()
                  .orElseThrow());
    }
    double capacity = 0;
    double dispersion = 0;
    for (double sinr : sinrs) {
      capacity += Math.log1p(sinr) / sinrs.length;
      dispersion -= Math.expm1(-2 * Math.log1p(sinr)) / sinrs.length;
    }
    if (!(capacity > 0)) {
      return 1;
    }
    double symbols = format.symbols();
    double nats = format.payloadBits() * LOG_2;
    // Without a cap, this term would let a payload of a few bits through pure noise.
    double correction = Math.min(Math.log(symbols), nats) / 2;
    return Erf.erfc((symbols * capacity - nats + correction) / Math.sqrt(2 * symbols * dispersion))
        / 2;
  }

  /**
   * A frequency offset of {@code step} radians an OFDM symbol turns the gain from part to part, and
   * within each.
   */
  private double[] sinrs(List<CombinedPayloads> used, int k, double step) {
    int count = used.size();
    double half = step * format.spreading() / grid.subcarriers() / 2;
    double symbols = (double) format.symbols() / count;
    double steady =
        half == 0
            ? 1
            : Math.min(1, Math.pow(Math.sin(symbols * half) / (symbols * Math.sin(half)), 2));
    Complex[] gains = new Complex[count];
    Complex known = Complex.ZERO;
    double weights = 0;
    for (int i = 0; i < count; i++) {
      double phase = count == 1 ? 0 : step * grid.symbol(grid.rows() + i);
      gains[i] = used.get(i).gain(k).multiply(ComplexUtils.polar2Complex(Math.sqrt(steady), phase));
      known = known.add(gains[i].multiply(used.get(i).expectedGain()));
      weights += Math.pow(used.get(i).expectedGain(), 2);
    }
    double[] sinrs = new double[count];
    for (int i = 0; i < count; i++) {
      Complex signal = known.multiply(used.get(i).expectedGain() / weights);
      double unknown = power(gains[i].subtract(signal)) + (1 - steady) * power(used.get(i).gain(k));
      sinrs[i] = power(signal) / (used.get(i).disturbance(k) + unknown);
    }
    return sinrs;
  }

  private int wrongBits(List<CombinedPayloads> used, int k, int column, double step, Rng rng) {
    int wrong = 0;
    for (int bit = 0; bit < format.payloadBits(); bit += 2) {
      int part = (int) ((long) bit / 2 * used.size() / format.symbols());
      // The phase counts from the middle of the pilot.
      double element =
          grid.rows()
              - layout.delays()
              + layout.delayOf(column)
              + 0.5
              + (bit + 1.0) * format.spreading() / 2;
      double symbol = grid.subcarriers() == 1 ? element : Math.floor(element / grid.subcarriers());
      wrong +=
          used.get(part)
              .wrongBits(
                  k,
                  format.payloadBits() - bit,
                  step * (symbol - grid.middle(layout, column)),
                  rng);
    }
    return wrong;
  }

  private static double power(Complex value) {
    return value.getReal() * value.getReal() + value.getImaginary() * value.getImaginary();
  }
}

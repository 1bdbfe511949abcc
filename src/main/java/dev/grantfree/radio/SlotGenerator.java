package dev.grantfree.radio;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Multiplier;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;

/**
 * Draws slots: it applies a channel model's coefficients to the pilots, and then the impairments.
 */
public final class SlotGenerator {

  private static final String FADING = "fading";
  private static final String NEIGHBOURS = "neighbours";

  private SlotGenerator() {}

  /**
   * A slot of a run, in which {@code senders}, in rising order, send. The noise, and each device's
   * fading and delay, have random streams of their own, so they do not depend on who else sends.
   */
  public static Transmission transmit(
      Uplink uplink, int[] senders, Conditions conditions, long slot, long seed) {
    return transmit(uplink, senders, senders, conditions, slot, seed);
  }

  /** The same where each sender has picked one of a pool of pilots. */
  public static Transmission transmit(
      Uplink uplink, int[] senders, int[] pilots, Conditions conditions, long slot, long seed) {
    Rng rng = Rng.of(seed, "noise");
    boolean lasts =
        slot != ChannelModel.INDEPENDENT_SLOT && uplink.propagation().fading().hasMemory();
    return transmit(
        uplink,
        senders,
        pilots,
        conditions,
        slot,
        rng,
        seed,
        (purpose, device) ->
            rng.restart(
                lasts && purpose.equals(FADING) ? uplink.fadingSeed() : seed, purpose, device));
  }

  /** An independent slot, whose senders are drawn as {@code conditions} say. */
  public static Transmission draw(Uplink uplink, Conditions conditions, long seed) {
    return transmit(
        uplink, senders(uplink, conditions, seed), conditions, ChannelModel.INDEPENDENT_SLOT, seed);
  }

  /** The same from a single random stream, on which the paper's stored studies depend. */
  public static Transmission draw(Uplink uplink, Conditions conditions, Rng rng) {
    int[] senders = senders(uplink, conditions, rng);
    return transmit(
        uplink,
        senders,
        senders,
        conditions,
        ChannelModel.INDEPENDENT_SLOT,
        rng,
        0,
        (purpose, device) -> rng);
  }

  private static Transmission transmit(
      Uplink uplink,
      int[] senders,
      int[] pilots,
      Conditions conditions,
      long slot,
      Rng noise,
      long seed,
      BiFunction<String, Integer, Rng> streams) {
    Dimensions dimensions = uplink.dimensions();
    ColumnLayout layout = dimensions.layout();
    Propagation propagation = uplink.propagation();
    ChannelModel fading = propagation.fading().inSlot(senders, slot, seed);
    boolean varies = fading.variesOverPilot();
    Matrix observation =
        Matrix.gaussian(
            dimensions.pilotLength(),
            dimensions.antennas(),
            dimensions.complex(),
            conditions.noiseVariance(),
            noise);
    Matrix channel = newChannel(uplink);
    SparseRows signal = SparseRows.of(dimensions.planes(), new int[senders.length * layout.rank()]);
    List<SparseRows> payload =
        !varies
            ? List.of()
            : propagation.grid().payloadSamples().stream()
                .map(any -> new SparseRows(signal.planes(), senders.length))
                .toList();
    for (int k = 0; k < signal.size(); k++) {
      int device = senders[k / layout.rank()];
      int mode = k % layout.rank();
      drawChannel(
          uplink,
          fading,
          device,
          slot,
          conditions.signalPower(),
          streams.apply(mode == 0 ? FADING : FADING + mode, device),
          channel);
      int delay = layout.hasDelays() ? streams.apply("delay", device).nextInt(layout.delays()) : 0;
      signal.columns()[k] = layout.column(pilots[k / layout.rank()], delay) + mode;
      if (varies) {
        addVarying(uplink, device, channel, signal, k, observation);
      } else {
        System.arraycopy(channel.data(), 0, signal.values(), k * signal.planes(), signal.planes());
      }
      for (int sample = 0; sample < payload.size(); sample++) {
        payload
            .get(sample)
            .append(
                signal.columns()[k],
                1,
                channel.data(),
                observation.rows() + sample,
                channel.rows());
      }
    }
    if (!varies) {
      addFlat(uplink, senders, signal, observation);
    }
    double interference =
        propagation.interference().exists()
            ? addInterference(uplink, conditions, slot, streams, observation)
            : 0;
    propagation.impairments().adc().ifPresent(adc -> adc.convert(observation));
    return new Transmission(
        Arrays.equals(pilots, senders) ? signal : byPilot(signal, layout),
        observation,
        senders,
        signal,
        payload,
        conditions.noiseVariance() + interference,
        propagation.impairments());
  }

  /**
   * Each pilot in use has the column of its strongest sender, and the sum of the channels there.
   */
  private static SparseRows byPilot(SparseRows channels, ColumnLayout layout) {
    SortedMap<Integer, Integer> strongest = new TreeMap<>();
    for (int k = 0; k < channels.size(); k++) {
      strongest.merge(
          layout.deviceOf(channels.columns()[k]),
          k,
          (one, other) -> channels.rowEnergy(other) > channels.rowEnergy(one) ? other : one);
    }
    int planes = channels.planes();
    SparseRows signal =
        SparseRows.of(
            planes, strongest.values().stream().mapToInt(k -> channels.columns()[k]).toArray());
    for (int k = 0; k < channels.size(); k++) {
      int row = Arrays.binarySearch(signal.columns(), 0, signal.size(), channels.columns()[k]);
      if (row >= 0) {
        Floats.addScaled(1, channels.values(), k * planes, signal.values(), row * planes, planes);
      }
    }
    return signal;
  }

  /** Room for what the uplink's model draws for one sender. */
  private static Matrix newChannel(Uplink uplink) {
    Propagation propagation = uplink.propagation();
    return Matrix.zeros(
        propagation.fading().variesOverPilot() ? propagation.grid().positions() : 1,
        uplink.dimensions().antennas(),
        uplink.dimensions().complex());
  }

  /** Writes one sender's fading, times its amplitude at each access point. */
  private static void drawChannel(
      Uplink uplink,
      ChannelModel fading,
      int device,
      long slot,
      double power,
      Rng rng,
      Matrix channel) {
    int points = uplink.dimensions().points();
    fading.draw(device, slot, rng, channel);
    uplink.propagation().impairments().shapeFading(device, points, rng, channel);
    uplink.gains().scale(device, power, channel);
  }

  /** Adds A X to the observation. */
  private static void addFlat(Uplink uplink, int[] senders, SparseRows signal, Matrix observation) {
    Dictionary pilots = uplink.pilots();
    SparseRows rows = signal;
    if (uplink.propagation().impairments().frequencyOffset() > 0) {
      pilots = rotatedPilots(uplink, senders, signal.support());
      rows = SparseRows.of(signal.planes(), IntStream.range(0, signal.size()).toArray());
      System.arraycopy(signal.values(), 0, rows.values(), 0, signal.size() * signal.planes());
    }
    new Multiplier().addProduct(1, LinearMap.of(pilots), rows, observation.data(), 0);
  }

  /** Adds sender k to the observation. Its row of X is its mean channel over the pilot. */
  private static void addVarying(
      Uplink uplink, int device, Matrix channel, SparseRows signal, int k, Matrix observation) {
    add(
        rotatedPilots(uplink, new int[] {device}, new int[] {signal.columns()[k]}),
        channel,
        1,
        observation);
    for (int plane = 0; plane < signal.planes(); plane++) {
      for (int i = 0; i < observation.rows(); i++) {
        signal.values()[k * signal.planes() + plane] +=
            channel.data()[plane * channel.rows() + i] / observation.rows();
      }
    }
  }

  /** Adds the senders of the neighbouring cells, and returns their mean power in an entry of Y. */
  private static double addInterference(
      Uplink uplink,
      Conditions conditions,
      long slot,
      BiFunction<String, Integer, Rng> streams,
      Matrix observation) {
    Interference neighbours = uplink.propagation().interference();
    Matrix channel = newChannel(uplink);
    double total = 0;
    for (int device :
        independently(
            neighbours.gains().length, conditions.activity(), streams.apply(NEIGHBOURS, 0))) {
      int number = uplink.gains().overall().length + device;
      uplink.propagation().fading().draw(number, slot, streams.apply(FADING, number), channel);
      double power = conditions.signalPower() * neighbours.gains()[device];
      add(neighbours.pilot(device, observation.rows()), channel, Math.sqrt(power), observation);
      total += power * channel.energy() / channel.rows() / channel.columns();
    }
    return total;
  }

  /** Adds a pilot times its channel, position by position. */
  private static void add(Matrix pilot, Matrix channel, double amplitude, Matrix observation) {
    for (int a = 0; a < channel.columns(); a++) {
      for (int i = 0; i < pilot.rows(); i++) {
        double real = amplitude * channel.real(Math.min(i, channel.rows() - 1), a);
        double imaginary = amplitude * channel.imaginary(Math.min(i, channel.rows() - 1), a);
        observation.add(
            i,
            a,
            pilot.real(i, 0) * real - pilot.imaginary(i, 0) * imaginary,
            pilot.real(i, 0) * imaginary + pilot.imaginary(i, 0) * real);
      }
    }
  }

  static Matrix rotatedPilots(Uplink uplink, int[] senders, int[] columns) {
    Propagation propagation = uplink.propagation();
    return propagation
        .impairments()
        .rotatedPilots(
            uplink.pilots(), uplink.dimensions().layout(), propagation.grid(), senders, columns);
  }

  /** The neighbouring cells' devices that send in the slot with this seed. */
  static int[] interferers(Uplink uplink, Conditions conditions, long seed) {
    int devices = uplink.propagation().interference().gains().length;
    return independently(devices, conditions.activity(), Rng.of(seed, NEIGHBOURS, 0));
  }

  static int[] senders(Uplink uplink, Conditions conditions, long seed) {
    return senders(uplink, conditions, Rng.of(seed, "senders"));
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
      int[] senders = new CombinationSampler(rng, devices, count).sample();
      Arrays.sort(senders);
      return senders;
    }
    return independently(devices, activity, rng);
  }

  private static int[] independently(int devices, double activity, Rng rng) {
    IntStream.Builder senders = IntStream.builder();
    for (double device = rng.nextGeometric(activity);
        device < devices;
        device += 1.0 + rng.nextGeometric(activity)) {
      senders.add((int) device);
    }
    return senders.build().toArray();
  }
}

package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.ChannelModel;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.GaussianFading;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.MultipathFading;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Measures a detector's false alarms on real observations without knowing who sent. It adds decoys
 * to the cell: devices with pilots of their own, which surely are silent. Their scores on real
 * observations are compared with those on synthetic ones.
 */
final class Decoys {
  private static final int MOST_DECOYS = 500;
  private static final int MOST_DRAWS = 8;
  private static final double MOST_ENTRIES = 1e6;
  private static final int SYNTHETIC_FOR_EACH_REAL = 2;

  // A lower rate would need more scores than the observations give.
  private static final double LEAST_RATE = 1e-3;
  private static final int WANTED_ALARMS = 100;

  // A smaller excess of false alarms may be chance, as a few slots hold most of them.
  private static final double CLEAR_EXCESS = 1.5;
  private static final double LEAST_SHARE = 1e-6;

  private Decoys() {}

  /**
   * The {@link ReceiverBelief#alarmShare} with which the entry's detector keeps to the rate asked.
   */
  static double alarmShare(
      CatalogueEntry entry,
      ReceiverBelief belief,
      List<Matrix> observations,
      double falseAlarm,
      Progress progress) {
    Dimensions dimensions = belief.dimensions();
    ChannelModel fading = belief.propagation().fading();
    // A user's channel has no draws for devices that do not exist.
    if (!(fading instanceof GaussianFading || fading instanceof MultipathFading)
        || (double) dimensions.columns() * dimensions.pilotLength() > MOST_ENTRIES) {
      return belief.alarmShare();
    }
    double rate = Math.max(falseAlarm, LEAST_RATE);
    int count = Math.min(dimensions.devices(), MOST_DECOYS);
    DescriptiveStatistics real = new DescriptiveStatistics();
    DescriptiveStatistics synthetic = new DescriptiveStatistics();
    for (int draw = 0; draw < MOST_DRAWS && rate * real.getN() < WANTED_ALARMS; draw++) {
      ReceiverBelief larger = withDecoys(belief, count, Rng.of(belief.seed(), "decoys", draw));
      DetectorModel model = entry.detector().model();
      Recovery recovery =
          model == null
              ? entry.configuration().prepare(larger, progress).newRecovery()
              : model.newRecovery(larger);
      Decision decision = new Decision(larger.dimensions());
      for (int i = 0; i < (1 + SYNTHETIC_FOR_EACH_REAL) * observations.size(); i++) {
        boolean isReal = i < observations.size();
        recovery.recover(
            isReal
                ? observations.get(i)
                : belief.draw(belief.conditions(), "decoys", draw, i).observation(),
            decision);
        for (int decoy = 0; decoy < count; decoy++) {
          (isReal ? real : synthetic)
              .addValue(decision.deviceScores()[dimensions.devices() + decoy]);
        }
        progress.stepped(0, Double.NaN);
      }
    }
    // Calibration takes the tail to be exponential, and so does this.
    double threshold = synthetic.getPercentile(100 * (1 - rate));
    double meanExcess = (synthetic.getPercentile(100 * (1 - rate / 4)) - threshold) / Math.log(4);
    double inUse = threshold - meanExcess * Math.log(belief.alarmShare());
    double excess =
        Arrays.stream(real.getValues()).filter(score -> score > inUse).count()
            / (rate * real.getN());
    boolean clear =
        meanExcess > 0
            && rate * real.getN() > WANTED_ALARMS / 10.0
            && Math.max(excess, 1 / excess) > CLEAR_EXCESS;
    if (!clear) {
      return belief.alarmShare();
    }
    double measured =
        Math.max(
            LEAST_SHARE,
            Math.min(1, Math.exp((threshold - real.getPercentile(100 * (1 - rate))) / meanExcess)));
    // One measurement is rough, so a later one is averaged with the share in use.
    return belief.alarmShare() == 1 ? measured : Math.sqrt(measured * belief.alarmShare());
  }

  /**
   * Each decoy has the gains of a device, and its pilot with random signs. The mean load stays the
   * same.
   */
  private static ReceiverBelief withDecoys(ReceiverBelief belief, int count, Rng rng) {
    Dimensions own = belief.dimensions();
    ColumnLayout layout = own.layout().withDevices(own.devices() + count);
    Matrix pilots =
        belief
            .pilots()
            .select(
                IntStream.range(0, layout.columns())
                    .map(column -> column % own.columns())
                    .toArray());
    for (int column = own.columns(); column < layout.columns(); column++) {
      for (int row = 0; row < pilots.rows(); row++) {
        int sign = rng.nextBoolean() ? 1 : -1;
        pilots.set(
            row, column, sign * pilots.real(row, column), sign * pilots.imaginary(row, column));
      }
    }
    UnaryOperator<float[]> extended =
        gains -> ArrayUtils.addAll(gains, Arrays.copyOf(gains, count));
    return ReceiverBelief.of(
        PilotOperators.create(pilots, own.antennas(), KernelKind.DIRECT, belief.seed()),
        new Dimensions(layout, own.pilotLength(), own.antennas(), own.points(), own.complex()),
        new LargeScaleGains(
            extended.apply(belief.gains().overall()),
            belief.gains().atPoints().stream().map(extended).toList(),
            List.of()),
        belief.propagation(),
        belief
            .conditions()
            .withActivity(belief.conditions().activity() * own.devices() / layout.devices()),
        belief.seed());
  }
}

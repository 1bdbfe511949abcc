package dev.grantfree.receiver.external;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SyntheticSlots;
import dev.grantfree.receiver.external.OwnDetector.DetectorOutput;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** A user's detector whose scores in one cell have been ranked. It makes each thread's recovery. */
public final class PreparedDetector implements Supplier<Recovery> {
  private static final long MOST_KEPT_BYTES = 32 << 20;

  private final Supplier<CheckedDetector> detectors;
  private final ReceiverBelief belief;
  private final ScoreRanks ranks;

  /** Calibration follows on the same slots. It uses each answer up, and need not ask again. */
  private final Map<FloatBuffer, DetectorOutput> answers = new ConcurrentHashMap<>();

  /** Runs the detector on the slots that its threshold will be calibrated on. */
  public PreparedDetector(
      String name, Callable<OwnDetector> maker, ReceiverBelief belief, Progress progress) {
    this.detectors = () -> new CheckedDetector(name, maker, belief.dimensions());
    this.belief = belief;
    CheckedDetector detector = detectors.get();
    ColumnLayout layout = belief.layout();
    DoubleStream.Builder silent = DoubleStream.builder();
    DoubleStream.Builder senders = DoubleStream.builder();
    long bytes = 0;
    SyntheticSlots synthetic = new SyntheticSlots(belief);
    boolean stateful = belief.traffic().stateful();
    for (int index = 0; index < belief.usualSlots(); index++) {
      Transmission slot = synthetic.next().slot();
      DetectorOutput answer = detector.detect(slot.observation(), index, stateful && index == 0);
      int[] sent = layout.devicesOf(slot.signal().support());
      for (int device = 0; device < layout.devices(); device++) {
        (Arrays.binarySearch(sent, device) < 0 ? silent : senders)
            .add(answer.scores()[answer.bestScore(device, layout)]);
      }
      float[] heard = slot.observation().data();
      bytes += 4L * heard.length + 8L * answer.scores().length;
      bytes += answer.signal().map(signal -> 16L * signal.size()).orElse(0L);
      if (bytes <= MOST_KEPT_BYTES && !stateful) {
        answers.put(FloatBuffer.wrap(heard), answer);
      }
      progress.stepped((index + 1.0) / belief.usualSlots(), Double.NaN);
    }
    double[] ofSilent = silent.build().sorted().toArray();
    this.ranks =
        new ScoreRanks(
            ofSilent.length > 0 ? ofSilent : new double[1], senders.build().sorted().toArray());
  }

  /** A as a stored matrix. It is refused if the copies that a detector gets would not fit. */
  public static Matrix wholePilots(ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    // One copy in floats, and two in doubles.
    long bytes = 20L * dimensions.pilotLength() * dimensions.columns() * dimensions.parts();
    if (bytes > Runtime.getRuntime().maxMemory() || bytes / 20 > Integer.MAX_VALUE) {
      throw NumericArray.tooLarge("A, which your own detector is given whole,", bytes);
    }
    return belief.pilots().toMatrix();
  }

  @Override
  public Recovery get() {
    CheckedDetector detector = detectors.get();
    return new DetectorRecovery(
        (observation, slot, first) -> {
          DetectorOutput known =
              answers.isEmpty() ? null : answers.remove(FloatBuffer.wrap(observation.data()));
          return known == null ? detector.detect(observation, slot, first) : known;
        },
        ranks,
        belief);
  }
}

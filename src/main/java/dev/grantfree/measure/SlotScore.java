package dev.grantfree.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of evaluating a slot: the receiver's decision, compared with the truth. All lists are
 * in rising order.
 *
 * @param errorEnergy ‖x̂ − x‖²; like {@code signalEnergy}, 0 where no channels are estimated
 * @param signalEnergy ‖x‖²
 * @param silent how many devices did not send
 * @param detected the columns of the devices that the receiver found, rightly or not
 * @param missed the senders that were not detected
 * @param falseAlarms the silent devices that were detected
 * @param wrongDelays the detected senders that were given the wrong delay; null without delays
 * @param work the multiply-adds of the recovery and the data phase
 * @param workIsKnown false if {@code work} is only what the virtual clock charges
 * @param blownUp whether the recovery was redone or failed
 * @param topKMissed see {@link TopK}; NaN unless the devices were ranked, as only a study does
 * @param data null without a data phase
 */
public record SlotScore(
    double errorEnergy,
    double signalEnergy,
    int senders,
    int silent,
    int[] detected,
    int[] missed,
    int[] falseAlarms,
    int @Nullable [] wrongDelays,
    ScoreHistogram histogram,
    long work,
    boolean workIsKnown,
    boolean blownUp,
    double topKMissed,
    @Nullable DataScore data) {
  private static final ScoreHistogram NO_SCORES = ScoreHistogram.empty();

  /** For a result of which only the errors are known, such as one read from a file. */
  public static SlotScore ofErrors(
      double errorEnergy,
      double signalEnergy,
      int senders,
      int silent,
      int[] missed,
      int[] falseAlarms,
      int @Nullable [] wrongDelays) {
    return new SlotScore(
        errorEnergy,
        signalEnergy,
        senders,
        silent,
        new int[0],
        missed,
        falseAlarms,
        wrongDelays,
        NO_SCORES,
        0,
        true,
        false,
        Double.NaN,
        null);
  }

  /** The senders whose packets did not get through. */
  public int[] lost() {
    if (data != null) {
      return data.lost();
    }
    return wrongDelays == null
        ? missed
        : IntStream.concat(Arrays.stream(missed), Arrays.stream(wrongDelays)).sorted().toArray();
  }
}

package dev.grantfree.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A recovered slot, held against the truth.
 *
 * @param errorEnergy ‖x̂ − x‖²; like {@code signalEnergy}, 0 where no channels are estimated
 * @param signalEnergy ‖x‖²
 * @param silent how many devices did not send
 * @param missed the senders that were not detected, in rising order
 * @param falseAlarms the silent devices that were detected, in rising order
 * @param work the multiply-adds that the recovery took
 * @param blownUp whether the recovery was redone or failed
 * @param topKMissed see {@link TopK}; NaN unless the devices were ranked, as only a study does
 * @param wrongDelays the detected senders that were given another delay than theirs, in rising
 *     order; null if no sender is ever late
 * @param data null without a data phase
 */
public record SlotScore(
    double errorEnergy,
    double signalEnergy,
    int senders,
    int silent,
    int[] missed,
    int[] falseAlarms,
    ScoreHistogram histogram,
    long work,
    boolean blownUp,
    double topKMissed,
    int @Nullable [] wrongDelays,
    @Nullable DataScore data) {

  public SlotScore(
      double errorEnergy,
      double signalEnergy,
      int senders,
      int silent,
      int[] missed,
      int[] falseAlarms,
      ScoreHistogram histogram,
      long work,
      boolean blownUp) {
    this(
        errorEnergy,
        signalEnergy,
        senders,
        silent,
        missed,
        falseAlarms,
        histogram,
        work,
        blownUp,
        Double.NaN,
        null,
        null);
  }

  /** This score, with what a ranking of all devices by {@code scores} misses of those that sent. */
  public SlotScore ranking(int[] sent, float[] scores) {
    return with(work, TopK.missed(sent, scores), wrongDelays, data);
  }

  public SlotScore withWrongDelays(int[] devices) {
    return with(work, topKMissed, devices, data);
  }

  /** This score with that of the data phase, whose work it then includes. */
  public SlotScore withData(DataScore payloads) {
    return with(work + payloads.work(), topKMissed, wrongDelays, payloads);
  }

  /** The senders whose packets did not get through, in rising order. */
  public int[] lost() {
    if (data != null) {
      return data.lost();
    }
    return wrongDelays == null
        ? missed
        : IntStream.concat(Arrays.stream(missed), Arrays.stream(wrongDelays)).sorted().toArray();
  }

  private SlotScore with(
      long allWork, double topK, int @Nullable [] delays, @Nullable DataScore payloads) {
    return new SlotScore(
        errorEnergy,
        signalEnergy,
        senders,
        silent,
        missed,
        falseAlarms,
        histogram,
        allWork,
        blownUp,
        topK,
        delays,
        payloads);
  }
}

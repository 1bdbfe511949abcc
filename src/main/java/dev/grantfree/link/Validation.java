package dev.grantfree.link;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a recovery does on synthetic slots, drawn as the receiver believes the cell to be. No real
 * slot's truth goes into it.
 *
 * @param nmseDb null if the recovery only detects; a failed slot counts as an estimate of zero
 * @param threshold the score above which a device counts as detected, at the false-alarm rate asked
 * @param missed the share of senders not detected at that threshold
 * @param meanWork multiply-adds a slot
 * @param blownUp the share of slots that were redone or failed
 */
public record Validation(
    @Nullable Double nmseDb,
    double threshold,
    double missed,
    double meanWork,
    long mostWork,
    double blownUp) {
  private static final int BATCH = 8;
  private static final double LOWEST_NMSE = 1e-20;

  /**
   * Measures {@code recovery}. Equal settings give equal slots, none of which training has seen.
   * The setting's progress hears of every few slots.
   */
  public static Validation of(
      Recovery recovery, Preparation setting, double falseAlarm, int slots) {
    Uplink uplink = setting.kernel().uplink();
    Conditions conditions = setting.conditionsWithBoth();
    List<Decision> estimates = Stream.generate(() -> new Decision(uplink)).limit(BATCH).toList();
    Tally tally = new Tally(new SilentScores(falseAlarm, (long) slots * uplink.devices()));
    for (int first = 0; first < slots; first += BATCH) {
      List<Transmission> batch =
          IntStream.range(first, Math.min(first + BATCH, slots))
              .mapToObj(slot -> uplink.draw(conditions, Rng.of(setting.seed(), "validation", slot)))
              .toList();
      List<Matrix> observations = batch.stream().map(Transmission::observation).toList();
      Genie.recoverAll(recovery, observations, i -> batch.get(i).signal().support(), estimates);
      for (int i = 0; i < batch.size(); i++) {
        tally.add(batch.get(i).signal(), estimates.get(i));
      }
      setting.progress().stepped((double) tally.slots / slots, tally.errorNorms / tally.slots);
    }
    return tally.result();
  }

  private static final class Tally {
    private final SilentScores silentScores;
    private final List<Float> senderScores = new ArrayList<>();
    private boolean hasSignal = true;
    private double error;
    private double errorNorms;
    private double energy;
    private long work;
    private long mostWork;
    private int slots;
    private int blownUp;

    Tally(SilentScores silentScores) {
      this.silentScores = silentScores;
    }

    void add(SparseRows truth, Decision estimate) {
      double squaredError = truth.squaredError(estimate.signal());
      slots++;
      hasSignal &= estimate.hasSignal();
      error += squaredError;
      errorNorms += Math.sqrt(squaredError);
      energy += truth.energy();
      work += estimate.work();
      mostWork = Math.max(mostWork, estimate.work());
      blownUp += estimate.status() == Decision.Status.RECOVERED ? 0 : 1;
      float[] scores = estimate.scores();
      for (int device = 0, sender = 0; device < scores.length; device++) {
        if (sender < truth.size() && truth.devices()[sender] == device) {
          senderScores.add(scores[device]);
          sender++;
        } else {
          silentScores.add(scores[device]);
        }
      }
    }

    Validation result() {
      double threshold = silentScores.threshold();
      long missed = senderScores.stream().filter(score -> score <= threshold).count();
      return new Validation(
          hasSignal && energy > 0 ? 10 * Math.log10(Math.max(error / energy, LOWEST_NMSE)) : null,
          threshold,
          (double) missed / Math.max(senderScores.size(), 1),
          (double) work / slots,
          mostWork,
          (double) blownUp / slots);
    }
  }
}

package dev.grantfree.link;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import java.util.List;
import java.util.OptionalDouble;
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
 * @param senders how many that share rests on
 * @param meanWork multiply-adds a slot
 * @param blownUp the share of slots that were redone or failed
 */
public record Validation(
    @Nullable Double nmseDb,
    double threshold,
    double missed,
    int senders,
    double meanWork,
    long mostWork,
    double blownUp) {
  private static final int BATCH = 8;

  /**
   * Measures {@code recovery}. Equal settings give equal slots, none of which training has seen.
   * The setting's progress hears of every few slots.
   */
  public static Validation of(
      Recovery recovery, Preparation setting, double falseAlarm, int slots) {
    Uplink uplink = setting.kernel().uplink();
    Conditions conditions = setting.conditionsWithBoth();
    List<Decision> decisions = Stream.generate(() -> new Decision(uplink)).limit(BATCH).toList();
    IndependentSlots scores = new IndependentSlots();
    Calibration calibration = new Calibration(falseAlarm, (long) slots * uplink.devices());
    long mostWork = 0;
    for (int first = 0; first < slots; first += BATCH) {
      List<Transmission> batch =
          IntStream.range(first, Math.min(first + BATCH, slots))
              .mapToObj(slot -> uplink.draw(conditions, Rng.of(setting.seed(), "validation", slot)))
              .toList();
      List<Matrix> observations = batch.stream().map(Transmission::observation).toList();
      Genie.recoverAll(recovery, observations, i -> batch.get(i).signal().support(), decisions);
      for (int i = 0; i < batch.size(); i++) {
        SparseRows truth = batch.get(i).signal();
        scores.add(truth.support(), Scorer.score(truth, decisions.get(i)));
        calibration.add(truth.support(), decisions.get(i).scores());
        mostWork = Math.max(mostWork, decisions.get(i).work());
      }
      setting.progress().stepped((double) (first + batch.size()) / slots, Double.NaN);
    }
    OptionalDouble nmseDb = scores.value(Measures.NMSE_DB);
    double threshold = calibration.threshold();
    return new Validation(
        nmseDb.isPresent() ? nmseDb.getAsDouble() : null,
        threshold,
        calibration.missed(threshold),
        calibration.senders(),
        scores.value(Measures.MULTIPLY_ADDS).orElseThrow(),
        mostWork,
        scores.value(Measures.BLOWN_UP).orElseThrow());
  }
}

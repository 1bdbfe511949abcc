package dev.grantfree.link;

import dev.grantfree.core.Rng;
import dev.grantfree.core.Text;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.testing.TestCell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** What every detector must do in an easy cell: find nearly all senders, and their channels. */
public final class DetectorChecks {
  private static final double FALSE_ALARM = 0.01;
  private static final double SENDERS = 150;
  private static final int MOST_SLOTS = 600;

  // The worst slots are left out of the NMSE, as one sender taken for another would decide it.
  private static final double COUNTED_SLOTS = 0.98;

  // Single precision allows little more.
  private static final double LEAST_NMSE_DB = -70;

  /** {@code nmseDb} is NaN for a detector that estimates no channels. */
  private record Result(double missed, double falseAlarm, double nmseDb) {}

  private final Scenario cell;
  private final ReceiverBelief belief;
  private final List<Transmission> slots;
  private final Result genie;

  public DetectorChecks(String settings) {
    this.cell = Scenario.parse(settings).with("receiver.false-alarm", FALSE_ALARM);
    this.belief = TestCell.belief(cell);
    TrueUplink truth = cell.trueUplink(belief.pilots());
    double senders = cell.conditions().activity() * cell.cell().devices();
    this.slots =
        LongStream.range(0, (long) Math.min(MOST_SLOTS, Math.max(100, SENDERS / senders)))
            .mapToObj(index -> cell.testSlot(truth, index))
            .toList();
    this.genie = scored(cell.with("receiver.algorithm", "genie"));
  }

  /**
   * A cell with a light load, drawn from every kind of channel, pilot and delay, with signals from
   * weak to very strong.
   */
  public static String randomCell(long seed) {
    Rng rng = Rng.of(seed, "cell");
    String channel =
        pick(rng, "gaussian", "rayleigh", "rayleigh", "path-loss", "path-loss", "cell-free");
    boolean budgeted = channel.equals("path-loss") || channel.equals("cell-free");
    int devices = pick(rng, 20, 40, 100, 200);
    int symbols = pick(rng, 24, 32, 48);
    return Text.format(
        "seed = %d, traffic.activity = %.5f, cell { channel = %s, pilots = %s, devices = %d, pilot-length = %d, antennas = %d, max-delay = %d, %s%s%s }, receiver.assume.channel = known",
        seed,
        pick(rng, 0.003, 0.01, 0.03, 0.08) * symbols / Math.max(devices, symbols),
        channel,
        channel.equals("gaussian")
            ? "gaussian"
            : pick(rng, "gaussian", "qpsk", "unit-modulus", "dft", "zadoff-chu"),
        devices,
        symbols,
        channel.equals("cell-free") ? pick(rng, 1, 2, 4) : pick(rng, 1, 1, 2, 4, 8, 32),
        pick(rng, 0, 0, 1, 2),
        budgeted
            ? Text.format(
                "path-loss { transmit-power-dbm = %d, shadowing-db = %d }",
                pick(rng, 10, 23, 40, 55), pick(rng, 0, 8))
            : "snr-db = " + pick(rng, -3, 5, 20, 40, 60),
        channel.equals("cell-free")
            ? Text.format(
                ", access-points = %d, area-side-m = %d", pick(rng, 2, 4, 6), pick(rng, 400, 1000))
            : "",
        channel.equals("gaussian") || rng.nextInt(3) > 0
            ? ""
            : ", "
                + pick(
                    rng,
                    "impairments.frequency-offset = 0.005",
                    "subcarriers = 12, multipath.profile = tdl-a",
                    "subcarriers = 24, multipath.profile = tdl-d, doppler-hz = 50",
                    "doppler-hz = 100",
                    "impairments.adc-bits = 4",
                    "neighbours = 6"));
  }

  /** Whether a receiver that knew all other devices would miss few. */
  public boolean isEasy() {
    return genie.missed() < 0.05;
  }

  /**
   * What the detector gets wrong here, unless it has told its user that it does not serve the cell.
   */
  public List<String> faults(String algorithm) {
    Scenario scenario = cell.with("receiver.algorithm", algorithm);
    Result own = scored(scenario);
    List<String> faults = new ArrayList<>();
    double falseAlarm = own.falseAlarm();
    if (falseAlarm > 3 * FALSE_ALARM) {
      faults.add(Text.format("%s: %.1f%% false alarms", algorithm, 100 * falseAlarm));
    }
    if (UnusedKnowledge.warnings(scenario).stream()
        .anyMatch(warning -> warning.matches(".*(does not serve|same over the whole pilot).*"))) {
      return faults;
    }
    if (own.missed() > 2 * genie.missed() + 0.03) {
      faults.add(
          Text.format(
              "%s: %.1f%% missed, the genie %.1f%%",
              algorithm, 100 * own.missed(), 100 * genie.missed()));
    }
    double bound = genie.nmseDb();
    double nmseDb = own.nmseDb();
    if (nmseDb > Math.max(bound + 3, LEAST_NMSE_DB)) {
      faults.add(Text.format("%s: NMSE %.1f dB, the oracle %.1f", algorithm, nmseDb, bound));
    }
    return faults;
  }

  private Result scored(Scenario scenario) {
    ValidatedDetector detector =
        ValidatedDetector.auto(scenario.receiverBuilder(), belief, Progress.NONE);
    SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();
    IndependentSlots scores = new IndependentSlots();
    DescriptiveStatistics errors = new DescriptiveStatistics();
    for (Transmission slot : slots) {
      SlotEvaluator.Task task =
          new SlotEvaluator.Task(slot, SlotPrior.NONE, detector.validation().threshold(), 0);
      SlotScore score =
          evaluator.evaluate(detector.recovery(), belief, List.of(task)).get(0).score();
      scores.add(score);
      errors.addValue(score.errorEnergy());
    }
    double usualError =
        Arrays.stream(errors.getSortedValues()).limit((long) (COUNTED_SLOTS * slots.size())).sum();
    return new Result(
        scores.value(Measures.MISSED_DETECTION).orElse(0),
        scores.value(Measures.FALSE_ALARM).orElseThrow(),
        10 * Math.log10(usualError / scores.ratio(Measures.NMSE_DB).sumB()));
  }

  @SafeVarargs
  private static <T> T pick(Rng rng, T... choices) {
    return choices[rng.nextInt(choices.length)];
  }
}

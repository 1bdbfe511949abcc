package dev.grantfree.study.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.io.config.Assignments;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Totals;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrialTest {
  private static final Scenario SMALL =
      Scenario.of("cell.devices=64", "cell.pilot-length=32", "slots=200", "receiver.layers=3");

  private final TrialExecutor executor = TrialExecutor.local();

  @Test
  void algorithmsGetTheSameSignalsAndReplicationsOthers() {
    Ratio ours = accuracy(SMALL, 0, 0).ratio(Measures.NMSE_DB).orElseThrow();
    Scenario rival = SMALL.with("receiver.algorithm", "ista");
    Ratio theirs = accuracy(rival, 0, 0).ratio(Measures.NMSE_DB).orElseThrow();
    assertThat(theirs.sumB()).isEqualTo(ours.sumB());
    assertThat(theirs.sumA()).isNotEqualTo(ours.sumA());
    assertThat(accuracy(rival, 1, 0).ratio(Measures.NMSE_DB).orElseThrow().sumB())
        .isNotEqualTo(ours.sumB());
  }

  @ParameterizedTest
  @ValueSource(strings = {"gains=unknown", "activity=0.6"})
  void aWrongAssumptionCostsAccuracyOnTheSameSignals(String assumption) {
    Scenario told = SMALL.with("receiver.algorithm", "amp").with("cell.channel", "path-loss");
    Scenario misled = told.with(Assignments.parse(List.of("receiver.assume." + assumption)));

    Ratio right = accuracy(told, 0, 0).ratio(Measures.NMSE_DB).orElseThrow();
    Ratio wrong = accuracy(misled, 0, 0).ratio(Measures.NMSE_DB).orElseThrow();

    assertThat(wrong.sumB()).isEqualTo(right.sumB());
    assertThat(wrong.sumA()).isGreaterThan(right.sumA());
  }

  @Test
  void anSnrGivesTheResultsOfItsNoiseVariance() {
    assertThat(accuracy(SMALL.with("cell.snr-db", 0), 0, 0))
        .isEqualTo(accuracy(SMALL.with("cell.noise-variance", 1), 0, 0));
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCURACY", "CELL"})
  void withSoManySendersEverySlotHasThemAndCalibrationFollows(Trial.Task task) {
    Scenario fixed =
        Scenario.of(
            "cell={devices=64, pilot-length=32, snr-db=10}",
            "traffic={senders=12, retries=0}",
            "receiver={algorithm=ista, layers=20, false-alarm=0.02}",
            "slots=1000",
            "clock=virtual",
            "dashboard.enabled=off");
    ReceiverBelief believed = TestCell.belief(fixed);

    TrialResult result = executor.execute(new Trial(task, fixed.render(), 0, 0, false, 0));

    assertThat(result.ratio(Measures.MISSED_DETECTION).orElseThrow().sumB()).isEqualTo(12_000);
    assertThat(result.ratio(Measures.FALSE_ALARM).orElseThrow().rate().value())
        .isCloseTo(0.02, within(0.005));
    Validation calibration =
        Slots.validate((observation, decision) -> decision.fail(0), believed, 0.02, 50);
    assertThat(calibration.senders()).isEqualTo(50 * 12);
  }

  @Test
  void aResultDoesNotDependOnTheTrialsBeforeIt() {
    Trial trial = new Trial(Trial.Task.ACCURACY, SMALL.render(), 0, 0, false, 0);
    accuracy(SMALL.with("cell.noise-variance", 1), 0, 0);
    accuracy(SMALL.with("receiver.refit", "off"), 0, 0);
    assertThat(executor.execute(trial)).isEqualTo(TrialExecutor.local().execute(trial));
  }

  @Test
  void aTrialStopsAtTheFirstBatchWithEnoughErrors() {
    Scenario endless = SMALL.with("receiver.algorithm", "ista").with("slots", 1_000_000);
    TrialResult stopped = accuracy(endless, 0, 200);
    TrialResult shorter = accuracy(endless.with("slots", stopped.slots() - 8), 0, 0);
    assertThat(stopped.ratio(Measures.MISSED_DETECTION).orElseThrow().sumA())
        .isGreaterThanOrEqualTo(200);
    assertThat(shorter.ratio(Measures.MISSED_DETECTION).orElseThrow().sumA()).isLessThan(200);
  }

  @Test
  void inAFolderOfTheFirstReleaseAutoKeepsItsMeaning() {
    Scenario scenario =
        new Trial(
                Trial.Task.ACCURACY,
                Scenario.of("receiver.threshold=residual").render(),
                0,
                0,
                true,
                0)
            .scenario();

    assertThat(scenario.receiverBuilder().mostThorough(scenario.outline()))
        .isEqualTo(IstaConfiguration.learned(new Schedule(2, SketchKind.GAUSSIAN, 256, 20), 3));
  }

  @Test
  void falseAlarmsComeAtTheRateAskedFor() {
    TrialResult result = accuracy(SMALL.with("receiver.false-alarm", 0.05), 0, 0);
    assertThat(result.ratio(Measures.FALSE_ALARM).orElseThrow().rate().value())
        .isCloseTo(0.05, within(0.01));
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCURACY", "CELL"})
  void missesAtTheRateAskedLieOnTheSideThatTheRateReachedImplies(Trial.Task task) {
    Scenario noisy =
        SMALL
            .with("receiver.algorithm", "amp")
            .with("receiver.false-alarm", 0.02)
            .with("cell.noise-variance", 1)
            .with("clock", "virtual")
            .with("dashboard.enabled", "off");

    TrialResult result = executor.execute(new Trial(task, noisy.render(), 0, 0, false, 0));

    double reached = result.ratio(Measures.FALSE_ALARM).orElseThrow().rate().value();
    double plain = result.ratio(Measures.MISSED_DETECTION).orElseThrow().rate().value();
    double atRate = result.ratio(Measures.MISSED_AT_FALSE_ALARM).orElseThrow().rate().value();
    assertThat(result.roc().get(0.02).rate().value()).isEqualTo(atRate);
    assertThat(atRate).isCloseTo(plain, withinPercentage(25));
    assertThat((atRate - plain) * (reached - 0.02)).isGreaterThan(-1e-12);
  }

  @Test
  void topKMissedIsThatOfEachSlotsSortedScores() {
    Scenario noisy =
        SMALL
            .with("receiver.algorithm", "amp")
            .with("cell.noise-variance", 1)
            .with("traffic.activity", 0.1);
    long missed =
        new OperatorPool()
            .with(
                Scenario.parse(noisy.render()),
                receiver ->
                    LongStream.range(0, 200)
                        .map(
                            index -> {
                              Transmission slot = receiver.slot(index);
                              Decision decision = new Decision(receiver.belief().dimensions());
                              receiver.recovery().recover(slot.observation(), decision);
                              int[] senders = slot.signal().support();
                              return IntStream.range(0, 64)
                                  .boxed()
                                  .sorted(
                                      Comparator.comparingDouble(
                                          device -> -decision.scores()[device]))
                                  .skip(senders.length)
                                  .filter(device -> Arrays.binarySearch(senders, device) >= 0)
                                  .count();
                            })
                        .sum());

    TrialResult result = accuracy(noisy, 0, 0);
    Ratio topK = result.ratio(Measures.TOP_K_MISSED).orElseThrow();
    assertThat(topK.sumA()).isPositive().isEqualTo(missed);
    assertThat(topK.sumB()).isEqualTo(result.ratio(Measures.MISSED_DETECTION).orElseThrow().sumB());
  }

  @Test
  void aCellTrialAddsUpToTheSummaryOfTheSameRun() {
    Scenario cell =
        Scenario.of(
            "clock=virtual",
            "dashboard.enabled=off",
            "cells=2",
            "slots=300",
            "cell.devices=64",
            "cell.pilot-length=32",
            "receiver.algorithm=ista",
            "receiver.layers=10",
            "receiver.cost.multiply-adds-per-second=2e6",
            "trainer.enabled=off");
    Totals run = Run.of(cell.with("seed", 3)).execute().total();
    TrialResult trial = executor.execute(new Trial(Trial.Task.CELL, cell.render(), 2, 0, false, 0));

    assertThat(run.slots().onTime()).isBetween(1L, 599L);
    assertThat(trial.ratio(Measures.ON_TIME).orElseThrow().sumA()).isEqualTo(run.slots().onTime());
    assertThat(trial.ratio(Measures.ON_TIME).orElseThrow().samples()).isBetween(32L, 64L);
    assertThat(trial.ratio(Measures.DELIVERED).orElseThrow().rate().value())
        .isEqualTo(run.packets().deliveredShare().orElseThrow());
    assertThat(trial.ratio(Measures.FALSE_ALARM).orElseThrow().rate().value())
        .isEqualTo(run.sums().value(Measures.FALSE_ALARM).orElseThrow());
    assertThat(trial.ratio(Measures.NMSE_DB).orElseThrow().positive().decibels().value())
        .isCloseTo(run.sums().value(Measures.NMSE_DB).orElseThrow(), within(1e-9));
  }

  private TrialResult accuracy(Scenario scenario, int replication, long enoughErrors) {
    return executor.execute(
        new Trial(Trial.Task.ACCURACY, scenario.render(), replication, enoughErrors, false, 0));
  }
}

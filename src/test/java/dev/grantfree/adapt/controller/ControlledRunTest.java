package dev.grantfree.adapt.controller;

import static dev.grantfree.adapt.Fixtures.run;
import static dev.grantfree.adapt.Fixtures.shipped;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Totals;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole runs on the virtual clock: the shipped scenarios, in a small cell. */
class ControlledRunTest {
  @TempDir Path folder;

  @Test
  void eachStepOfTheBudgetGetsItsOwnShortlistWhichBeatsExactLayersThatCannotSettle() {
    Scenario cell =
        shipped(
            "budget-steps",
            "cell.devices=500",
            "cell.pilot-length=32",
            "cell.noise-variance=2",
            "receiver.cost.overhead=0",
            "slots=450",
            "trainer.enabled=off",
            "receiver.budget=1.2ms",
            "traffic.changes=[{at-slot=150, budget=0.55ms}, {at-slot=300, budget=0.25ms}]");
    List<SlotRecord> free = run(cell);
    List<SlotRecord> unsketched = run(cell.with("receiver.period", 1));
    Set<String> chosen = new HashSet<>();
    for (int first = 0; first < 450; first += 150) {
      List<SlotRecord> slots = free.subList(first, first + 150);
      List<SlotRecord> exact = unsketched.subList(first, first + 150);

      assertThat(slots)
          .filteredOn(slot -> slot.result().outcome() == Outcome.ON_TIME)
          .hasSizeGreaterThan(145);
      // Within the first budget exact layers settle too, so the misses differ only by chance.
      double chance =
          first == 0 ? 2 * Math.sqrt(sum(exact, slot -> slot.score().missed().length)) : 0;
      assertThat(sum(slots, slot -> slot.packets().delivered()))
          .isGreaterThan(sum(exact, slot -> slot.packets().delivered()) - chance);
      chosen.add(slots.get(100).result().choice().label().replaceAll(" T=.*", ""));
    }
    assertThat(chosen).hasSize(3).allMatch(label -> label.endsWith("shortlist"));
  }

  @Test
  void tighterBudgetsAreMetBySketchingAndNeverImproveAccuracy() {
    Scenario scenario =
        shipped(
            "default",
            "slot=5ms",
            "receiver.kernel=direct",
            "receiver.layers=40",
            "receiver.refit=off",
            "cell.devices=128",
            "cell.pilot-length=64",
            "receiver.cost.overhead=0",
            "slots=400",
            "trainer.enabled=off");
    long exact =
        run(scenario.with("receiver.period", 1).with("slots", 1))
            .get(0)
            .result()
            .timing()
            .recoveryNanos();
    double looserDb = Double.NEGATIVE_INFINITY;
    for (double factor : new double[] {2, 0.75, 0.5}) {
      List<SlotRecord> slots =
          run(
              scenario
                  .with("traffic.changes", "[]")
                  .with("receiver.budget", Math.round(factor * exact) + "ns"));

      assertThat(slots)
          .filteredOn(slot -> slot.result().outcome() == Outcome.ON_TIME)
          .hasSizeGreaterThanOrEqualTo(396);
      assertThat(slots)
          .allMatch(
              slot ->
                  factor > 1
                      || slot.result().choice() == null
                      || slot.result().choice().number("period") > 1);
      assertThat(nmseDb(slots)).isGreaterThan(looserDb - 0.5);
      looserDb = nmseDb(slots);
    }
  }

  @Test
  void withinThreeRoundsOfADriftTheReceiverMatchesOneTrainedForIt() {
    Scenario drifting =
        shipped(
            "drifting-cell",
            "cell.devices=256",
            "cell.pilot-length=128",
            "receiver.layers=10",
            "slots=2500",
            "trainer.every=250ms",
            "traffic.changes=[{ at-slot = 100, activity = 0.1, noise-variance = 0.1 }]");
    Scenario trainedForIt =
        drifting
            .with("traffic.activity", 0.1)
            .with("cell.noise-variance", 0.1)
            .with("trainer.enabled", "off");

    List<SlotRecord> relearned = new ArrayList<>();
    List<SlotRecord> fresh = new ArrayList<>();
    // Rounding, and so the processor, moves one training of fixed thresholds by up to 2 dB.
    for (int seed = 1; seed <= 4; seed++) {
      relearned.addAll(run(drifting.with("seed", seed)).subList(800, 2500));
      fresh.addAll(run(trainedForIt.with("seed", seed)).subList(800, 2500));
    }
    assertThat(nmseDb(relearned)).isLessThan(nmseDb(fresh) + 1);
    // In a cell this small, a fresh model often misses more than the old one, which then stays.
    assertThat(sum(relearned, slot -> slot.score().missed().length))
        .isLessThan(sum(fresh, slot -> slot.score().missed().length));
    assertThat(
            sum(relearned, slot -> slot.score().falseAlarms().length)
                / sum(relearned, slot -> 256 - slot.senders().length))
        .isLessThan(0.002);
  }

  @Test
  void afterAFadeTheTrainerGainsTwoDecibels() {
    Scenario fading = fading().with("slots", 400);
    double untrainedDb = nmseDb(run(fading.with("trainer.enabled", "off")).subList(200, 400));

    assertThat(nmseDb(run(fading).subList(200, 400))).isLessThan(untrainedDb - 2);
  }

  @Test
  void theRunsFolderGetsTheRetrainedModelBesideTheFirst() {
    assertThat(Run.of(fading()).into(folder).execute().total().trainerAccepted()).isEqualTo(1);

    assertThat(ModelFile.read(folder.resolve("models/cell-0/P1-T6.json")).model())
        .isNotEqualTo(ModelFile.read(folder.resolve("models/P1-T6.json")).model());
  }

  @Test
  void inAStormTheControllerDeliversWithinOnePercentOfTheBestSingleConfiguration()
      throws IOException {
    Scenario storm =
        shipped(
            "alarm-storm",
            "cell.devices=256",
            "cell.pilot-length=128",
            "receiver.cost.multiply-adds-per-second=4e8",
            "slots=600",
            "traffic.alarms.at-slots=[50, 200, 350, 500]",
            "traffic.alarms.spread=10ms",
            "traffic.retries=0");
    Totals controlled = Run.of(storm).into(folder).execute().total();

    assertThat(controlled.choices()).hasSizeGreaterThan(1);
    try (Stream<Path> models = Files.list(folder.resolve("models"))) {
      assertThat(
              models.map(
                  model ->
                      Run.of(storm.with("receiver.model", model))
                          .execute()
                          .total()
                          .packets()
                          .delivered()))
          .hasSizeGreaterThan(3)
          .allSatisfy(
              single ->
                  assertThat(0.99 * single).isLessThanOrEqualTo(controlled.packets().delivered()));
    }
  }

  private static Scenario fading() {
    return shipped(
        "drifting-cell",
        "cell.devices=128",
        "cell.pilot-length=64",
        "receiver.layers=6",
        "slots=200",
        "trainer.every=100ms",
        "traffic.changes=[{ at-slot = 10, signal-power = 0.01, noise-variance = 0.0001 }]");
  }

  private static double nmseDb(List<SlotRecord> slots) {
    return 10
        * Math.log10(
            sum(slots, slot -> slot.score().errorEnergy())
                / sum(slots, slot -> slot.score().signalEnergy()));
  }

  private static double sum(List<SlotRecord> slots, ToDoubleFunction<SlotRecord> figure) {
    return slots.stream().filter(slot -> slot.score() != null).mapToDouble(figure).sum();
  }
}

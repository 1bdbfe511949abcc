package dev.grantfree.receiver.unfolded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CandidatesTest {
  @Test
  void theDefaultSpansDepthsAndSketchesAndHasOneForCrowds() {
    assertThat(schedules()).extracting(Schedule::period).contains(1, 2, 5);
    assertThat(schedules())
        .extracting(Schedule::sketch)
        .contains(SketchKind.GAUSSIAN, SketchKind.ROW_BLOCKS);
    Scenario small = Scenario.of("cell.devices=64", "cell.pilot-length=32");
    ReceiverBelief believed = TestCell.belief(small);
    assertThat(candidates(small))
        .filteredOn(choice -> !choice.forTraining(believed).equals(believed))
        .hasSize(1);
  }

  @Test
  void aPinHoldsForEveryCandidateAndTheRestStillVary() {
    assertThat(schedules("receiver.layers=40"))
        .hasSizeGreaterThan(1)
        .allMatch(s -> s.layers() == 40);
    assertThat(schedules("receiver.period=3")).hasSizeGreaterThan(1).allMatch(s -> s.period() == 3);
    assertThat(schedules("receiver.sketch-size=77"))
        .hasSizeGreaterThan(1)
        .allMatch(s -> s.sketchSize() == 77);
    assertThat(schedules("receiver.sketch=count"))
        .hasSizeGreaterThan(1)
        .allMatch(s -> s.sketch() == SketchKind.COUNT);
    assertThat(candidates(Scenario.of("receiver.refit=1"))).allMatch(c -> c.refitRounds() == 1);
  }

  @Test
  void autoAddsPosteriorLayersWhereSoftThresholdsLoseAndOnlyForDuPsista() {
    Scenario field =
        Scenario.of(
            "cell.channel=rayleigh",
            "cell.pilot-length=64",
            "cell.antennas=16",
            "cell.noise-variance=4");

    assertThat(candidates(field)).allMatch(c -> c.threshold() == ThresholdRule.POSTERIOR);
    assertThat(
            List.of(
                Scenario.of(),
                field.with("receiver.algorithm", "du-ista"),
                field.with("receiver.threshold", "residual"),
                field.with("receiver.sketch", "gaussian")))
        .flatMap(CandidatesTest::candidates)
        .allMatch(c -> c.threshold() == ThresholdRule.RESIDUAL);
  }

  @Test
  void pinningEverythingLeavesOne() {
    assertThat(
            schedules(
                "receiver.period=2",
                "receiver.sketch-size=256",
                "receiver.layers=20",
                "receiver.sketch=gaussian"))
        .containsExactly(new Schedule(2, SketchKind.GAUSSIAN, 256, 20));
  }

  @Test
  void theAlgorithmDecidesWhichLayersMayBeSketched() {
    assertThat(schedules("receiver.algorithm=du-ista")).allMatch(s -> s.period() == 1);
    assertThat(schedules("receiver.algorithm=sketched-ista"))
        .allMatch(s -> s.period() == Schedule.NEVER_EXACT);
  }

  @Test
  void aHugeCellGetsFewCandidatesAndNoSketchedCopyOfItsMatrix() {
    Scenario huge = Scenario.of("cell.devices=100000");
    assertThat(candidates(huge)).hasSizeLessThan(schedules().size());
    assertThat(CatalogueTrainer.bytesNeeded(huge)).isEqualTo(2L * 100_000 * 512 * Float.BYTES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed=1",
        "receiver.refit=off",
        "receiver.period=2",
        "receiver.period=1",
        "receiver.sketch=count",
        "receiver.algorithm=psista",
        "receiver.algorithm=du-sketched-ista",
        "receiver.algorithm=amp",
        "cell.pilot-length=1",
        "cell.devices=9000"
      })
  void noTwoCandidatesLookAlikeInTheResults(String setting) {
    Scenario scenario = Scenario.of(setting);
    assertThat(scenario.receiverBuilder().candidates(scenario.outline()))
        .extracting(candidate -> candidate.choice().label())
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  private static List<Schedule> schedules(String... settings) {
    return candidates(Scenario.of(settings)).stream().map(IstaConfiguration::schedule).toList();
  }

  private static List<IstaConfiguration> candidates(Scenario scenario) {
    return scenario.receiverBuilder().candidates(scenario.outline()).stream()
        .map(IstaConfiguration.class::cast)
        .toList();
  }
}

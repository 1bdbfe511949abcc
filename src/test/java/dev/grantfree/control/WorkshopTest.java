package dev.grantfree.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import dev.grantfree.learning.ModelFile;
import dev.grantfree.learning.Prepared;
import dev.grantfree.radio.Conditions;
import dev.grantfree.recovery.Kernel;
import dev.grantfree.recovery.Model;
import dev.grantfree.recovery.ThresholdRule;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkshopTest {
  private static final Scenario ONE_ENTRY =
      Fixtures.small(
          "cell.devices=128",
          "cell.pilot-length=64",
          "receiver.period=1",
          "receiver.layers=6",
          "receiver.threshold=fixed",
          "receiver.refit=off");
  private static final Kernel KERNEL = Fixtures.kernel(ONE_ENTRY);
  private static final Conditions FAINT = new Conditions(0.05, 0.01, 1e-4);

  @TempDir static Path cache;
  @TempDir Path folder;

  @Test
  void progressRisesToAllOfIt() {
    List<Double> fractions = new ArrayList<>();
    workshop(ONE_ENTRY).catalogue((done, total, fraction) -> fractions.add(fraction));
    assertThat(fractions).isSorted().hasSizeGreaterThan(10).endsWith(1.0);
  }

  @Test
  void aCachedOrDamagedModelGivesWhatTrainingGave() throws IOException {
    Workshop workshop = new Workshop(ONE_ENTRY, KERNEL, new ModelCache(folder), Retraining::learn);
    List<Double> cold = new ArrayList<>();
    List<Double> warm = new ArrayList<>();
    Model trained = model(workshop.catalogue((done, total, fraction) -> cold.add(fraction)));
    assertThat(model(workshop.catalogue((done, total, fraction) -> warm.add(fraction))))
        .isEqualTo(trained);
    assertThat(warm).as("steps of work").hasSizeLessThan(cold.size() / 2);

    Path entry = onlyFile(folder);
    String whole = Files.readString(entry);
    Files.writeString(entry, whole.replace("0.0", "0.9"));
    assertThat(model(workshop.catalogue(TrainingProgress.NONE))).isEqualTo(trained);
    assertThat(entry).hasContent(whole);
  }

  @Test
  void aSteadyCellKeepsItsCatalogue() {
    Workshop workshop = workshop(ONE_ENTRY);
    Catalogue first = workshop.catalogue(TrainingProgress.NONE);
    RoundResult result = workshop.train(round(first, first.conditions()));
    assertThat(result.catalogue()).isSameAs(first);
    assertThat(result.estimate()).isPresent();
  }

  @Test
  void itFindsItsWayBackAfterRecoveryHasBrokenDown() {
    Workshop idle =
        new Workshop(
            ONE_ENTRY, KERNEL, new ModelCache(cache), (entry, origin, setting) -> entry.prepared());
    Catalogue first = idle.catalogue(TrainingProgress.NONE);
    assertThat(idle.train(round(first, FAINT)).catalogue().entries().get(0).nmseDb())
        .isGreaterThan(-3);

    RoundResult result = workshop(ONE_ENTRY).train(round(first, FAINT));

    assertThat(result.accepted()).isTrue();
    assertThat(result.catalogue().entries().get(0).nmseDb())
        .isLessThan(first.entries().get(0).nmseDb() + 2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, Double.NaN})
  void aDivergedRivalIsNotSwappedInNorTriedAgain(double eta) {
    Workshop workshop =
        new Workshop(
            ONE_ENTRY,
            KERNEL,
            new ModelCache(cache),
            (entry, origin, setting) ->
                Prepared.of(
                    KERNEL, Model.uniform(entry.schedule(), ThresholdRule.FIXED, eta, 0.1)));
    Catalogue first = workshop.catalogue(TrainingProgress.NONE);
    Conditions noisy = new Conditions(0.05, 1, 0.1);

    RoundResult result = workshop.train(round(first, noisy));

    assertThat(result.accepted()).isFalse();
    assertThat(model(result.catalogue())).isSameAs(model(first));
    assertThat(workshop.train(round(result.catalogue(), noisy)).catalogue())
        .isSameAs(result.catalogue());
  }

  @Test
  void cellsThatChangeAlikeShareOneRetraining() {
    Workshop workshop = workshop(ONE_ENTRY);
    Catalogue first = workshop.catalogue(TrainingProgress.NONE);
    Catalogue one = workshop.train(round(first, FAINT)).catalogue();
    assertThat(workshop.train(round(first, FAINT)).catalogue()).isSameAs(one).isNotSameAs(first);
    assertThat(model(workshop(ONE_ENTRY).train(round(first, FAINT)).catalogue()))
        .isEqualTo(model(one));
  }

  @Test
  void aWrittenModelRunsAsACatalogueOfOneAndIsRecalibratedButNeverReplaced() throws IOException {
    Catalogue trained = workshop(ONE_ENTRY).catalogue(TrainingProgress.NONE);
    trained.writeModels(folder);
    assertThat(ModelFile.read(onlyFile(folder)).modelFor(KERNEL)).isEqualTo(model(trained));
    Workshop workshop = workshop(ONE_ENTRY.with("receiver.model", onlyFile(folder)));

    Catalogue after =
        workshop.train(round(workshop.catalogue(TrainingProgress.NONE), FAINT)).catalogue();

    assertThat(model(after)).isEqualTo(model(trained));
    assertThat(after.conditions().signalPower()).isLessThan(0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"amp", "oracle", "covariance"})
  void aBaselineHasACatalogueThatCanBeTimedAndRetrained(String algorithm) {
    Scenario scenario =
        Fixtures.small(
            "cell.devices=64",
            "cell.pilot-length=24",
            "cell.channel=rayleigh",
            "cell.antennas=4",
            "receiver.algorithm=" + algorithm,
            "receiver.layers=6",
            "clock=real-time",
            "trainer.cpu-share=1");
    Kernel kernel = Fixtures.kernel(scenario);
    Workshop workshop = new Workshop(scenario, kernel, new ModelCache(cache), Retraining::learn);
    Catalogue first = workshop.catalogue(TrainingProgress.NONE);
    assertThat(workshop.costs(first).serviceNanos(first.entries().get(0), 3)).isPositive();

    RoundResult result =
        workshop.train(new Round(first, 0, Fixtures.observations(kernel.uplink(), FAINT, 32)));

    assertThat(result.catalogue()).isNotSameAs(first);
    assertThat(result.loss()).isLessThan(0.01);
  }

  @Test
  void itWarnsOfALoadOrABudgetThatNothingCanMeet() {
    Scenario able = ONE_ENTRY.with("receiver.threshold", "residual").with("receiver.refit", "on");
    assertThat(warnings(able)).isEmpty();
    assertThat(warnings(able.with("traffic.changes", "[{ at-slot = 9, activity = 0.5 }]")))
        .singleElement()
        .asString()
        .contains("64 senders a slot on 64 pilot symbols");
    assertThat(warnings(able.with("receiver.budget", "1us")))
        .singleElement()
        .asString()
        .contains("receiver.budget");
  }

  @Test
  void itWarnsOfSlotsThatComeFasterThanTheWorkersRecoverThem() {
    Scenario slow = ONE_ENTRY.with("receiver.refit", "on").with("receiver.cost.overhead", "2ms");
    assertThat(warnings(slow))
        .singleElement()
        .asString()
        .contains("the workers have 1.00 ms for each slot", "receiver.cost.workers");
    assertThat(warnings(slow.with("receiver.cost.workers", 3).with("cells", 9))).isEmpty();
    assertThat(warnings(slow.with("slot", "3ms"))).isEmpty();
  }

  @Test
  void aMisspeltAlgorithmIsRefusedWithTheNearestName() {
    assertThatThrownBy(() -> workshop(ONE_ENTRY.with("receiver.algorithm", "du-pista")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the nearest is du-");
  }

  private static List<String> warnings(Scenario scenario) {
    Workshop workshop = workshop(scenario);
    Catalogue catalogue = workshop.catalogue(TrainingProgress.NONE);
    return workshop.warnings(catalogue, workshop.costs(catalogue), scenario.cells(), false);
  }

  private static Workshop workshop(Scenario scenario) {
    return new Workshop(scenario, KERNEL, new ModelCache(cache), Retraining::learn);
  }

  private static Round round(Catalogue inService, Conditions truth) {
    return new Round(inService, 0, Fixtures.observations(KERNEL.uplink(), truth, 32));
  }

  private static Model model(Catalogue catalogue) {
    assertThat(catalogue.entries()).hasSize(1);
    return catalogue.entries().get(0).prepared().model();
  }

  private static Path onlyFile(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      List<Path> found = files.toList();
      assertThat(found).hasSize(1);
      return found.get(0);
    }
  }
}

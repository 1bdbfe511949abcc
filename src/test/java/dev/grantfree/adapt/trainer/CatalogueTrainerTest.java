package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.link.ModelCache;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficFactory;
import dev.grantfree.testing.TestCell;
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

class CatalogueTrainerTest {
  private static final Scenario ONE_ENTRY =
      Fixtures.small(
          "cell.devices=128",
          "cell.pilot-length=64",
          "receiver.period=1",
          "receiver.layers=6",
          "receiver.threshold=fixed",
          "receiver.refit=off");
  private static final ReceiverBelief BELIEF = TestCell.belief(ONE_ENTRY);
  private static final Conditions FAINT = new Conditions(0.05, 0.01, 1e-4);

  @TempDir static Path cache;
  @TempDir Path folder;

  @Test
  void progressRisesToAllOfIt() {
    List<Double> fractions = new ArrayList<>();
    new CatalogueTrainer(ONE_ENTRY, BELIEF.operators(), new ModelCache(folder))
        .catalogue(fraction -> fractions.add(fraction));
    assertThat(fractions).isSorted().hasSizeGreaterThan(10).endsWith(1.0);
  }

  @Test
  void aCachedOrDamagedModelGivesWhatTrainingGave() throws IOException {
    CatalogueTrainer trainer =
        new CatalogueTrainer(ONE_ENTRY, BELIEF.operators(), new ModelCache(folder));
    List<Double> cold = new ArrayList<>();
    List<Double> warm = new ArrayList<>();
    Model trained = model(trainer.catalogue(fraction -> cold.add(fraction)));
    assertThat(model(trainer.catalogue(fraction -> warm.add(fraction)))).isEqualTo(trained);
    assertThat(warm).as("steps of work").hasSizeLessThan(cold.size() / 2);

    // One entry holds the model, and one its validation.
    assertThat(folder.toFile().listFiles())
        .hasSize(2)
        .allSatisfy(
            entry -> {
              String whole = Files.readString(entry.toPath());
              Files.writeString(entry.toPath(), whole.replace("0.0", "0.9"));
              assertThat(model(trainer.catalogue(TrainingProgress.NONE))).isEqualTo(trained);
              assertThat(entry).hasContent(whole);
            });
  }

  @Test
  void aSteadyCellKeepsItsCatalogue() {
    CatalogueTrainer trainer = trainer(ONE_ENTRY);
    Catalogue first = trainer.catalogue(TrainingProgress.NONE);
    TrainingResult result = trainer.train(round(first, first.conditions()), 1);
    assertThat(result.catalogue()).isSameAs(first);
    assertThat(
            ConditionsEstimate.of(
                BELIEF, round(first, first.conditions()).observations(), Progress.NONE))
        .isPresent();
  }

  @Test
  void aReceiverStartsFromWhatItAssumesAndOneRoundCorrectsThat() {
    CatalogueTrainer trainer =
        trainer(
            ONE_ENTRY
                .with("receiver.assume.activity", 0.2)
                .with("receiver.assume.noise-variance", 1));
    Catalogue first = trainer.catalogue(TrainingProgress.NONE);

    Conditions corrected =
        trainer.train(round(first, ONE_ENTRY.conditions()), 1).catalogue().conditions();

    assertThat(first.conditions()).isEqualTo(new Conditions(0.2, 1, 1));
    assertThat(corrected.activity()).isCloseTo(0.05, withinPercentage(25));
    assertThat(corrected.noiseVariance()).isCloseTo(0.01, withinPercentage(25));
  }

  @Test
  void itFindsItsWayBackAfterRecoveryHasBrokenDown() {
    CatalogueTrainer idle = trainer(ONE_ENTRY);
    Catalogue first = idle.catalogue(TrainingProgress.NONE);
    assertThat(
            idle.train(round(retrainingTo(model(first), first), FAINT), 1)
                .catalogue()
                .entries()
                .get(0)
                .nmseDb())
        .isGreaterThan(-3);

    TrainingResult result = trainer(ONE_ENTRY).train(round(first, FAINT), 1);

    assertThat(result.accepted()).isTrue();
    assertThat(result.catalogue().entries().get(0).nmseDb())
        .isLessThan(first.entries().get(0).nmseDb() + 2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, Double.NaN})
  void aDivergedRivalIsNotSwappedInNorTriedAgain(double eta) {
    CatalogueTrainer trainer = trainer(ONE_ENTRY);
    Catalogue first =
        retrainingTo(
            Model.uniform(Schedule.exact(6), ThresholdRule.FIXED, eta, 0.1),
            trainer.catalogue(TrainingProgress.NONE));
    Conditions noisy = new Conditions(0.05, 1, 0.1);

    TrainingResult result = trainer.train(round(first, noisy), 1);

    assertThat(result.accepted()).as("the noise is learned all the same").isTrue();
    assertThat(model(result.catalogue())).isSameAs(model(first));
    assertThat(trainer.train(round(result.catalogue(), noisy), 1).catalogue())
        .isSameAs(result.catalogue());
  }

  @Test
  void aRivalIsRankedByMissesFirstAndByNmseWhereTheyTie() {
    CatalogueEntry incumbent = validated(-20, 0.05);

    assertThat(Retraining.beats(validated(-10, 0.01), incumbent)).isTrue();
    assertThat(Retraining.beats(validated(-30, 0.10), incumbent)).isFalse();
    assertThat(Retraining.beats(validated(-21, 0.052), incumbent)).isTrue();
    assertThat(Retraining.beats(validated(-19, 0.048), incumbent)).isFalse();
  }

  @Test
  void cellsThatChangeAlikeShareOneRetraining() {
    CatalogueTrainer trainer = trainer(ONE_ENTRY);
    Catalogue first = trainer.catalogue(TrainingProgress.NONE);
    Catalogue one = trainer.train(round(first, FAINT), 1).catalogue();
    assertThat(trainer.train(round(first, FAINT), 1).catalogue()).isSameAs(one).isNotSameAs(first);
    assertThat(model(trainer(ONE_ENTRY).train(round(first, FAINT), 1).catalogue()))
        .isEqualTo(model(one));
  }

  @Test
  void aWrittenModelRunsAsACatalogueOfOneAndIsRecalibratedButNeverReplaced() throws IOException {
    Catalogue trained = trainer(ONE_ENTRY).catalogue(TrainingProgress.NONE);
    trained.modelFiles().forEach((name, json) -> OutputFiles.write(folder.resolve(name), json));
    assertThat(ModelFile.read(onlyFile(folder)).modelFor(BELIEF)).isEqualTo(model(trained));
    CatalogueTrainer trainer = trainer(ONE_ENTRY.with("receiver.model", onlyFile(folder)));

    Catalogue after =
        trainer.train(round(trainer.catalogue(TrainingProgress.NONE), FAINT), 1).catalogue();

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
    ReceiverBelief belief = TestCell.belief(scenario);
    CatalogueTrainer trainer =
        new CatalogueTrainer(scenario, belief.operators(), new ModelCache(cache));
    Catalogue first = trainer.catalogue(TrainingProgress.NONE);
    assertThat(new Pacing(scenario).costs(first).serviceNanos(first.entries().get(0), 3))
        .isPositive();

    TrainingResult result =
        trainer.train(
            new TrainingRequest(
                first, 0, Fixtures.observations(belief, FAINT, 32), List.of(), DeviceHistory.NONE),
            1);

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
    assertThatThrownBy(() -> trainer(ONE_ENTRY.with("receiver.algorithm", "du-pista")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the nearest is du-");
  }

  private static List<String> warnings(Scenario scenario) {
    CatalogueTrainer trainer = trainer(scenario);
    Catalogue catalogue = trainer.catalogue(TrainingProgress.NONE);
    return new ReceiverSetup(scenario, trainer, catalogue, new Pacing(scenario).costs(catalogue))
        .warnings(TrafficFactory.create(scenario, note -> {}), scenario.cells());
  }

  private static CatalogueTrainer trainer(Scenario scenario) {
    return new CatalogueTrainer(scenario, BELIEF.operators(), new ModelCache(cache));
  }

  private static TrainingRequest round(Catalogue inService, Conditions truth) {
    return new TrainingRequest(
        inService, 0, Fixtures.observations(BELIEF, truth, 32), List.of(), DeviceHistory.NONE);
  }

  private static Model model(Catalogue catalogue) {
    assertThat(catalogue.entries()).hasSize(1);
    return UnfoldedModel.of(catalogue.entries().get(0).detector()).orElseThrow();
  }

  /** The same catalogue of one entry, whose retraining always gives {@code model}. */
  private static Catalogue retrainingTo(Model model, Catalogue catalogue) {
    CatalogueEntry entry = catalogue.entries().get(0);
    Learner fixed =
        new Learner() {
          @Override
          public Choice choice() {
            return entry.choice();
          }

          @Override
          public DetectorModel train(ReceiverBelief belief, Progress progress) {
            return new UnfoldedModel(model);
          }

          @Override
          public DetectorModel read(String json) {
            throw new UnsupportedOperationException();
          }
        };
    return new Catalogue(
        catalogue.belief(),
        List.of(
            new CatalogueEntry(
                fixed, entry.detector(), entry.profile(), entry.origin().orElseThrow())));
  }

  private static Path onlyFile(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      List<Path> found = files.toList();
      assertThat(found).hasSize(1);
      return found.get(0);
    }
  }

  private static CatalogueEntry validated(double nmseDb, double missed) {
    CatalogueEntry entry = Fixtures.missing(Fixtures.entry(4, 1, nmseDb, nmseDb), missed);
    return new CatalogueEntry(
        entry.configuration(),
        entry.detector(),
        entry.profile(),
        new CatalogueEntry.Origin(FAINT, true));
  }
}

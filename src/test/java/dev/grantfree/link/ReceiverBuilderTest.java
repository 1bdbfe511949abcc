package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.FirstTraining;
import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.adapt.catalogue.Profile;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.amp.Amp;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReceiverBuilderTest {
  @TempDir Path folder;

  @Test
  void trainingIsSharedAcrossRefitAndFalseAlarmButNotAcrossNoise() {
    List<Integer> trained =
        Stream.of(
                "seed=1", "receiver.refit=off", "receiver.false-alarm=0.1", "cell.noise-variance=1")
            .map(
                setting -> {
                  Scenario scenario = Fixtures.small("receiver.layers=3", setting);
                  ReceiverBuilder builder =
                      scenario.receiverBuilder().withCache(new ModelCache(folder));
                  builder.prepare(
                      builder.mostThorough(scenario.outline()),
                      TestCell.belief(scenario),
                      Progress.NONE);
                  return folder.toFile().list().length;
                })
            .toList();

    assertThat(trained).containsExactly(1, 1, 1, 2);
  }

  @Test
  void pinningAReportedChoiceGivesThatReceiver() {
    Scenario free = Fixtures.small("cell.pilot-length=64", "trainer.enabled=off");
    Catalogue catalogue = catalogue(free);

    assertThat(catalogue.entries())
        .hasSizeGreaterThan(3)
        .allSatisfy(
            entry -> {
              Choice choice = entry.choice();
              Scenario pinned =
                  free.with(
                      Assignments.parse(
                          List.of(
                              "receiver.period=" + choice.fields().get("period"),
                              "receiver.sketch=" + choice.fields().get("sketch"),
                              "receiver.sketch-size=" + choice.fields().get("sketch_size"),
                              "receiver.layers=" + choice.fields().get("layers"),
                              "receiver.threshold=" + choice.fields().get("threshold"),
                              "receiver.refit=" + choice.fields().get("refit_rounds"))));

              assertThat(catalogue(pinned).entries())
                  .singleElement()
                  .satisfies(
                      only -> {
                        assertThat(only.choice()).isEqualTo(choice);
                        assertThat(only.detector().model()).isEqualTo(entry.detector().model());
                        assertThat(only.profile()).isEqualTo(entry.profile());
                      });
            });
  }

  @Test
  void aModelServesTheIstaFamilyOnly() {
    Path file = folder.resolve("model.json");
    Model model = Model.uniform(Schedule.exact(7), ThresholdRule.FIXED, 0.001, 0.01);
    new ModelFile("mine", model, Optional.empty()).write(file);
    Scenario scenario = Fixtures.small("receiver.model=" + file, "receiver.layers=5");

    CatalogueEntry ista = catalogue(scenario.with("receiver.algorithm", "ista")).entries().get(0);
    CatalogueEntry amp = catalogue(scenario.with("receiver.algorithm", "amp")).entries().get(0);

    assertThat(UnfoldedModel.of(ista.detector())).contains(model);
    assertThat(ista.choice().fields()).containsEntry("threshold", "fixed");
    assertThat(amp.detector().newRecovery()).isInstanceOf(Amp.class);
    assertThat(amp.configuration()).isEqualTo(Slots.baseline("amp", 5));
  }

  @Test
  void aCachedValidationServesOnlyTheSettingsThatItWasMadeFor() {
    List<Scenario> scenarios =
        Stream.of(
                "seed=1",
                "receiver.refit=off",
                "receiver.false-alarm=0.1",
                "data.symbols=16",
                "traffic.activity=0.06")
            .map(setting -> Fixtures.small("receiver.layers=3", "receiver.period=1", setting))
            .toList();
    scenarios.forEach(scenario -> catalogue(scenario, true));

    for (Scenario scenario : scenarios) {
      CatalogueEntry fresh = catalogue(scenario).entries().get(0);
      Profile cached =
          scenario
              .receiverBuilder()
              .withCache(new ModelCache(folder))
              .validated(
                  fresh.configuration(),
                  TestCell.belief(scenario),
                  Profile.class,
                  () -> fail("validated again"));
      assertThat(cached).isEqualTo(fresh.profile());
    }
  }

  @Test
  void theNextLoadThatIsValidatedLiesBeyondTheUsualSlots() {
    Loads loads = catalogue(Fixtures.small("traffic.activity=0.033", "receiver.layers=2")).loads();
    double usual = loads.at(loads.usual());

    assertThat(loads.at(loads.usual() + 1)).isGreaterThan(usual + 2.5 * Math.sqrt(usual));
  }

  private Catalogue catalogue(Scenario scenario) {
    return catalogue(scenario, false);
  }

  private Catalogue catalogue(Scenario scenario, boolean cachesProfiles) {
    return FirstTraining.run(
        scenario.receiverBuilder().withCache(new ModelCache(folder)),
        TestCell.belief(scenario),
        2,
        cachesProfiles,
        TrainingProgress.NONE);
  }
}

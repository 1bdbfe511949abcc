package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.FirstTraining;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.core.Names;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.amp.Amp;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.ModelFile;
import dev.grantfree.scenario.Scenario;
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
              Configuration choice = entry.choice();
              Scenario pinned =
                  free.with(
                      Assignments.parse(
                          List.of(
                              "receiver.period=" + choice.period(),
                              "receiver.sketch=" + choice.sketch(),
                              "receiver.sketch-size=" + choice.sketchSize(),
                              "receiver.layers=" + choice.layers(),
                              "receiver.threshold=" + Names.of(choice.threshold()),
                              "receiver.refit=" + choice.refitRounds())));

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

    assertThat(ista.detector().model()).isEqualTo(model);
    assertThat(ista.choice().thresholdInUse()).contains(ThresholdRule.FIXED);
    assertThat(amp.newRecovery()).isInstanceOf(Amp.class);
    assertThat(amp.choice()).isEqualTo(Configuration.baseline("amp", 5));
  }

  private Catalogue catalogue(Scenario scenario) {
    return FirstTraining.run(
        scenario.receiverBuilder().withCache(new ModelCache(folder)),
        TestCell.belief(scenario),
        TrainingProgress.NONE);
  }
}

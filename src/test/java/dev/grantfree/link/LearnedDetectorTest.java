package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.cli.Invocation;
import dev.grantfree.cli.Setting;
import dev.grantfree.core.Registry;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Progress;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedSettings;
import dev.grantfree.testing.TestCell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LearnedDetectorTest {

  @TempDir Path folder;

  private final Registry.Addition added = Detectors.ALL.add(ScaledMatchedFilter.FACTORY);

  private final Scenario scenario =
      Fixtures.small(
          "receiver.algorithm=scaled-filter",
          "traffic.activity=0.02",
          "traffic.retries=0",
          "receiver.kept=5");

  @AfterEach
  void takeItOffTheList() {
    added.close();
  }

  @Test
  void itsModelIsCachedForEachValueOfItsSetting() {
    int before = ScaledMatchedFilter.TRAININGS.get();

    DetectorModel first = model(scenario);

    assertThat(model(scenario)).isEqualTo(first);
    assertThat(ScaledMatchedFilter.TRAININGS).hasValue(before + 1);
    assertThat(model(scenario.with("receiver.kept", 6))).isNotEqualTo(first);
    assertThat(ScaledMatchedFilter.TRAININGS).hasValue(before + 2);
  }

  @Test
  void aStudySweepsItsSetting() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("study.conf"),
            """
        cell { devices = 256, pilot-length = 128 }, traffic.activity = 0.02, slots = 100
        receiver.algorithm = scaled-filter
        study { replications = 1, timed = off, grid.receiver.kept = [1, 4], figures = [] }
        """);

    assertThat(
            Invocation.of("study", file.toString(), "--out", folder.resolve("out").toString())
                .status())
        .isZero();

    List<Double> nmseDb =
        Files.readAllLines(folder.resolve("out/results.csv")).stream()
            .filter(row -> row.contains(",nmse-db,"))
            .map(row -> Double.valueOf(row.split(",nmse-db,")[1].split(",")[0]))
            .toList();
    assertThat(nmseDb).hasSize(2);
    assertThat(nmseDb.get(1)).isLessThan(nmseDb.get(0) - 3);
  }

  @Test
  void aRunRetrainsItWhenTheNoiseRisesAndStoresBothModels() throws IOException {
    Path out = folder.resolve("run");
    Scenario changing =
        scenario
            .with("slots", 400)
            .with("trainer.every", "100ms")
            .with("traffic.changes", "[{ at-slot = 20, noise-variance = 6 }]")
            .with("receiver.kept", 30);

    Run.of(changing).into(out).execute();

    double first = Double.parseDouble(Files.readString(out.resolve("models/factor.json")));
    double retrained =
        Double.parseDouble(Files.readString(out.resolve("models/cell-0/factor.json")));
    assertThat(retrained).isLessThan(0.8 * first);
    assertThat(out.resolve("summary.json")).content().contains("\"kept\" : 30");
    assertThat(out.resolve("scenario.conf")).content().contains("kept = 30");
  }

  @Test
  void itsSettingIsListedCheckedAndWithoutEffectOnOtherDetectors() {
    assertThat(Setting.all())
        .anyMatch(
            setting ->
                setting.key().equals("receiver.kept") && setting.meaning().contains("columns"));
    assertThatThrownBy(() -> model(scenario.with("receiver.kept", 0)))
        .hasMessageContaining("receiver.kept must be a whole number");
    assertThat(UnusedSettings.of(scenario.with("receiver.algorithm", "amp")).warnings())
        .anyMatch(
            warning ->
                warning.endsWith("receiver.kept has no effect with receiver.algorithm = amp"));
  }

  private DetectorModel model(Scenario cell) {
    ReceiverBuilder builder = cell.receiverBuilder().withCache(new ModelCache(folder));
    return builder
        .prepare(builder.mostThorough(cell.outline()), TestCell.belief(cell), Progress.NONE)
        .model();
  }
}

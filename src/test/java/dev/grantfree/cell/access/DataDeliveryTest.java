package dev.grantfree.cell.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cli.Invocation;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Totals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class DataDeliveryTest {
  private static final Scenario CELL =
      Scenario.of(
          "clock=virtual",
          "slots=300",
          "cell={devices=64, pilot-length=32, antennas=4, channel=rayleigh, snr-db=5}",
          "receiver.algorithm=omp",
          "trainer.enabled=off",
          "dashboard.enabled=off");

  @TempDir Path folder;

  @Test
  void pureNoiseDeliversOnlyWithoutADataPhaseAndThenWarns() {
    Scenario noise = CELL.with("cell.snr-db", -60).with("receiver.false-alarm", 0.4);
    RunSummary detected = Run.of(noise).execute();
    RunSummary decoded = Run.of(noise.with("data.symbols", 100)).execute();
    assertThat(delivered(detected.total())).isGreaterThan(0.5);
    assertThat(detected.warnings()).anyMatch(line -> line.contains("outnumber"));
    assertThat(delivered(decoded.total())).isLessThan(0.01);
    assertThat(decoded.warnings()).noneMatch(line -> line.contains("outnumber"));
  }

  @Test
  void aPacketThatIsNotDecodedIsRetriedAndTheWorkTakesTime() {
    Totals plain = Run.of(CELL).execute().total();
    Scenario data = CELL.with("data.symbols", 60);
    Totals decoded = Run.of(data.with("threads", 1)).execute().total();
    assertThat(decoded.sums().valueOrNaN(Measures.PACKET_ERROR)).isGreaterThan(0.05);
    assertThat(decoded.packets().retries().mean().orElseThrow())
        .isGreaterThan(plain.packets().retries().mean().orElseThrow() + 0.05);
    assertThat(Run.of(data.with("threads", 3)).execute().total().packets().delivered())
        .isEqualTo(decoded.packets().delivered());
    // Each of some three senders then takes 4 × 4 × 20,000 multiply-adds, or 32 µs.
    Totals longer = Run.of(CELL.with("data.symbols", 20_000)).execute().total();
    assertThat(
            longer.slots().recovery().mean().orElseThrow()
                - plain.slots().recovery().mean().orElseThrow())
        .isBetween(80e3, 130e3);
  }

  @Test
  void validationCountsThePacketsLostAndTheWork() {
    Validation plain = validated(CELL);
    Validation data = validated(CELL.with("data.symbols", 30));
    assertThat(plain.lost()).isEqualTo(plain.missed()).isEqualTo(data.missed());
    assertThat(data.lost()).isGreaterThan(data.missed() + 0.2);
    assertThat(data.meanWork()).isGreaterThan(plain.meanWork());
  }

  @Test
  void theSummarySaysWhatDeliveredMeans() throws IOException {
    Path file = Files.writeString(folder.resolve("cell.conf"), CELL.with("slots", 30).render());
    Path plain = folder.resolve("plain");
    Path data = folder.resolve("data");
    assertThat(Invocation.succeeding("run", file, "--out", plain).out())
        .contains("delivered means detected in time");
    assertThat(plain.resolve("report.html")).content().contains("<span>detected in time");
    assertThat(
            Invocation.succeeding(
                    "run", file, "--set=data={symbols=50, decoding=uncoded}", "--out", data)
                .out())
        .contains("packet errors", "bit errors")
        .doesNotContain("detected in time");
    ObjectMapper json = new ObjectMapper();
    assertThat(json.readTree(plain.resolve("summary.json").toFile()).at("/data/bit_error").isNull())
        .isTrue();
    assertThat(
            json.readTree(data.resolve("summary.json").toFile()).at("/data/bit_error").asDouble())
        .isBetween(0.001, 0.5);
    assertThat(Invocation.succeeding("compare", plain, data).out())
        .containsPattern("Bit errors +n/a +\\d");
  }

  private static Validation validated(Scenario scenario) {
    Catalogue catalogue =
        new CatalogueTrainer(scenario, scenario.newOperators()).catalogue(TrainingProgress.NONE);
    return catalogue.entries().get(0).profile().at(catalogue.loads().usual());
  }

  private static double delivered(Totals totals) {
    return totals.packets().deliveredShare().orElseThrow();
  }
}

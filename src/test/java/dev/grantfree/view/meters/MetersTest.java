package dev.grantfree.view.meters;

import static dev.grantfree.testing.SlotRecords.dropped;
import static dev.grantfree.testing.SlotRecords.onTime;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.measure.TrainerRound;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;

class MetersTest {
  @Test
  void histogramsTellApartTensOfMicroseconds() {
    try (Meters meters = new Meters(Scenario.of())) {
      meters.onEvent(new RunEvent.Settled(onTime(0, 0, 25_000)));
      meters.onEvent(new RunEvent.Settled(onTime(0, 1, 45_000)));

      assertThat(meters.scrape())
          .contains("grantfree_latency_seconds_bucket{cell=\"0\",le=\"2.0E-5\"} 0")
          .contains("grantfree_latency_seconds_bucket{cell=\"0\",le=\"3.0E-5\"} 1")
          .contains("grantfree_latency_seconds_bucket{cell=\"0\",le=\"5.0E-5\"} 2");
    }
  }

  @Test
  void gaugesShowWhatIsInUseAndOutliveAGarbageCollection() {
    try (Meters meters = new Meters(Scenario.of())) {
      meters.onEvent(new RunEvent.Settled(onTime(0, 0, 25_000)));
      meters.onEvent(new RunEvent.Settled(dropped(0, 1)));
      meters.onEvent(new RunEvent.Retrained(new TrainerRound(0, 1, true, 0.125, null)));
      System.gc();

      assertThat(meters.scrape().lines())
          .contains(
              "grantfree_period{cell=\"0\"} 2.0",
              "grantfree_sketch_size{cell=\"0\"} 32.0",
              "grantfree_layers{cell=\"0\"} 20.0",
              "grantfree_budget_seconds{cell=\"0\"} 0.01",
              "grantfree_nmse_decibels{cell=\"0\"} -20.0",
              "grantfree_packets_pending{cell=\"0\"} 4.0",
              "grantfree_trainer_loss{cell=\"0\"} 0.125");
    }
  }

  @Test
  void moreCellsAddNoSeriesAndLoseNoCounts() {
    List<String> some = seriesAfterOneSlotEach(20);
    List<String> many = seriesAfterOneSlotEach(5000);

    assertThat(many)
        .hasSameSizeAs(some)
        .contains(
            "grantfree_slots_total{cell=\"15\",outcome=\"on_time\"} 1.0",
            "grantfree_slots_total{cell=\"other\",outcome=\"on_time\"} 4984.0");
  }

  private static List<String> seriesAfterOneSlotEach(int cells) {
    try (Meters meters = new Meters(Scenario.of("cells=" + cells))) {
      for (int cell = 0; cell < cells; cell++) {
        meters.onEvent(new RunEvent.Settled(onTime(cell, 0, 1000)));
      }
      return meters.scrape().lines().filter(line -> line.startsWith("grantfree_")).toList();
    }
  }
}

package dev.grantfree.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunFolderWritingTest {
  private static final Scenario SCENARIO =
      Scenario.of(
          "clock=virtual",
          "cells=3",
          "slots=400",
          "cell={devices=64, pilot-length=32}",
          "receiver={algorithm=ista, layers=4}",
          "dashboard.enabled=off");
  private static final List<Integer> CELLS = List.of(0, 1, 2);

  /** Slot 0 of every cell, then slot 1, and so on. */
  private static final List<SlotRecord> SLOTS = new CopyOnWriteArrayList<>();

  private static RunSummary whole;

  @TempDir Path path;
  private final AtomicLong nanos = new AtomicLong();
  private RunFolder folder;

  @BeforeAll
  static void simulate() {
    whole =
        Run.of(SCENARIO)
            .observedBy(
                RunObserver.ofSlots(
                    slot -> {
                      SLOTS.add(slot);
                    }))
            .execute();
    SLOTS.sort(Comparator.comparingLong(SlotRecord::slot).thenComparingInt(SlotRecord::cell));
  }

  @BeforeEach
  void open() {
    RunInfo info = new RunInfo(CELLS, whole.kernel(), OptionalLong.of(400), List.of(), false);
    folder = new RunFolder(path, SCENARIO, info, Map.of(), nanos::get);
  }

  @Test
  void theSummaryIsThereAndIncompleteBeforeTheFirstSlot() throws IOException {
    assertThat(summary().get("complete").asBoolean(true)).isFalse();
    assertThat(summary().at("/slots/offered").asInt(-1)).isZero();
  }

  @Test
  void aFolderThatIsNeverClosedHoldsEveryCellsRowsAndTheirTotals() throws IOException {
    RunObserver recorder = folder.recorder(CELLS);
    SLOTS.subList(0, SLOTS.size() - 1).forEach(slotsTo(recorder));
    nanos.set(Duration.ofSeconds(2).toNanos());
    recorder.onEvent(new RunEvent.Settled(SLOTS.get(SLOTS.size() - 1)));

    JsonNode interim = summary();
    JsonNode finished = new ObjectMapper().readTree(SummaryJson.of(SCENARIO, whole));
    assertThat(path.toFile().list())
        .containsExactlyInAnyOrder("slots.csv", "summary.json", "scenario.conf", "models");
    assertThat(path.resolve("slots.csv")).content().isEqualTo(csv(SLOTS.stream()));
    assertThat(interim.get("complete").asBoolean(true)).isFalse();
    assertThat(interim.get("warnings").toString()).contains("before the run's end");
    assertThat(interim.fieldNames())
        .toIterable()
        .containsExactlyElementsOf(finished.properties().stream().map(Map.Entry::getKey).toList());
    for (String field :
        List.of(
            "devices", "slots", "packets", "on_time", "delivered", "missed_detection", "choices")) {
      assertThat(interim.get(field)).as(field).isEqualTo(finished.get(field));
    }
  }

  @Test
  void aFinishedFileHasCellAfterCellAndOnlyTheLastAttempt() {
    SLOTS.subList(0, 700).forEach(slotsTo(folder.recorder(CELLS)));
    SLOTS.forEach(slotsTo(folder.recorder(CELLS)));
    folder.finish(whole, () -> "report");
    folder.close();

    assertThat(path.resolve("slots.csv"))
        .content()
        .isEqualTo(csv(SLOTS.stream().sorted(Comparator.comparingInt(SlotRecord::cell))));
    assertThat(path.resolve("summary.json")).content().isEqualTo(SummaryJson.of(SCENARIO, whole));
  }

  @Test
  void aCellThatTheSummaryLacksHasNoRows() {
    SLOTS.forEach(slotsTo(folder.recorder(CELLS)));
    folder.finish(
        new RunSummary(false, whole.kernel(), 1, List.of(), whole.cells().subList(1, 2)),
        () -> "report");

    assertThat(path.resolve("slots.csv"))
        .content()
        .isEqualTo(csv(SLOTS.stream().filter(slot -> slot.cell() == 1)));
  }

  @Test
  void aRunThatFailsKeepsItsLastSlots() throws IOException {
    SLOTS.subList(0, 5).forEach(slotsTo(folder.recorder(CELLS)));
    folder.close();

    assertThat(path.resolve("slots.csv")).content().hasLineCount(1 + 5);
    assertThat(summary().at("/slots/offered").asInt()).isEqualTo(5);
    assertThat(summary().get("complete").asBoolean(true)).isFalse();
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(path.resolve("summary.json").toFile());
  }

  private static String csv(Stream<SlotRecord> slots) {
    StringBuilder text = new StringBuilder(SlotRows.HEADER);
    slots.forEachOrdered(slot -> SlotRows.append(slot, text));
    return text.toString();
  }

  private static Consumer<SlotRecord> slotsTo(RunObserver recorder) {
    return slot -> recorder.onEvent(new RunEvent.Settled(slot));
  }
}

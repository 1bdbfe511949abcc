package dev.grantfree.view.report;

import static dev.grantfree.testing.SlotRecords.dropped;
import static dev.grantfree.testing.SlotRecords.onTime;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final TrainerRound.Spread ALIKE =
      new TrainerRound.Spread(0.1, 0, new TrainerRound.Channel(0, 0, 0, 1, 1));
  private static final TrainerRound.Spread UNLIKE =
      new TrainerRound.Spread(0.8, 6, new TrainerRound.Channel(0, 0, 0, 1, 1));

  @Test
  void anUnlimitedRunKeepsItsWholeCourseInBoundedRoom() {
    History history = unlimited(List.of(0));
    for (long slot = 0; slot < 5_000_000; slot += 100) {
      history.onEvent(
          new RunEvent.Settled(slot < 1_000_000 ? dropped(0, slot) : onTime(0, slot, 1000)));
      history.onEvent(new RunEvent.Change(0, slot, "alarm-storm", "on", true));
      history.onEvent(
          new RunEvent.Retrained(
              new TrainerRound(0, slot, true, 0.01, new TrainerRound.Learned(ALIKE, UNLIKE))));
    }

    Snapshot whole = history.view().snapshot(true);
    Snapshot recent = history.view().snapshot(false);

    assertThat(whole.timeline().points()).hasSizeBetween(120, 240);
    assertThat(whole.timeline().points().get(0).dropped()).isEqualTo(1);
    assertThat(recent.timeline().from()).isEqualTo(4940);
    assertThat(whole.changes().latest()).hasSize(CellState.MOST_MARKS);
    assertThat(whole.changes().forgotten()).isEqualTo(50_000 - CellState.MOST_MARKS);
    assertThat(whole.swaps().latest()).hasSize(CellState.MOST_MARKS);
    assertThat(whole.beliefs()).hasSize(CellState.MOST_MARKS);
  }

  @Test
  void beliefsAreShownFromTheStartOnceTheTrainerHasChangedOne() {
    History history = unlimited(List.of(0));
    history.onEvent(new RunEvent.Retrained(new TrainerRound(0, 1000, true, 0.01, null)));
    assertThat(history.view().snapshot(true).beliefs()).isEmpty();

    history.onEvent(
        new RunEvent.Retrained(
            new TrainerRound(0, 2000, true, 0.01, new TrainerRound.Learned(ALIKE, UNLIKE))));

    assertThat(history.view().snapshot(true).beliefs())
        .containsExactly(new Snapshot.Belief(0, ALIKE), new Snapshot.Belief(2, UNLIKE));
  }

  @Test
  void cellsAreShownTogetherAndEachByItself() {
    History history = unlimited(List.of(3, 5));
    for (int slot = 0; slot < 100; slot++) {
      history.onEvent(new RunEvent.Settled(onTime(3, slot, 1000)));
      history.onEvent(new RunEvent.Settled(dropped(5, slot)));
    }

    assertThat(history.view().headline().markup()).contains("50% of slots were late or dropped");
    assertThat(history.view(5).orElseThrow().headline().markup())
        .contains("100% of slots were late or dropped");
    assertThat(history.view().snapshot(true).cells())
        .containsExactly(
            new Snapshot.CellTile(3, "warn", "25% missed"),
            new Snapshot.CellTile(5, "bad", "0% on time"));
    assertThat(history.view(4)).isEmpty();
  }

  @Test
  void theLiveVerdictRecoversOnceTroubleHasPassed() {
    History history = unlimited(List.of(0));
    for (int slot = 0; slot < 10_000; slot++) {
      history.onEvent(new RunEvent.Settled(slot < 5000 ? dropped(0, slot) : onTime(0, slot, 1000)));
    }

    assertThat(history.view().headline().markup())
        .contains("In the last 4 s", "On time</span><strong>100%");
  }

  @Test
  void theLiveShareDeliveredIsOfThePacketsSettledLately() {
    History history = unlimited(List.of(0));
    SlotRecord.Delay three = new SlotRecord.Delay(1000, 0, 0, 1, 3);
    // A backlog drains, so more are delivered than come.
    SlotRecord.Packets packets =
        new SlotRecord.Packets(1, 3, 1, List.of(three), 0, new SlotRecord.Age(0, 0), Map.of());
    for (int slot = 0; slot < 10_000; slot++) {
      SlotRecord fine = onTime(0, slot, 1000);
      history.onEvent(
          new RunEvent.Settled(
              slot < 5000
                  ? dropped(0, slot)
                  : new SlotRecord(
                      fine.result(), 0.05, fine.senders(), packets, fine.sendChance())));
    }

    assertThat(history.view().headline().markup()).contains("Delivered</span><strong>75%");
  }

  private static History unlimited(List<Integer> cells) {
    return new History(
        Scenario.of("cell.devices=1024"),
        new RunInfo(cells, "gram", OptionalLong.empty(), List.of(), false));
  }
}

package dev.grantfree.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.node.BlobStore;
import dev.grantfree.cluster.node.Outbox;
import dev.grantfree.cluster.protocol.Blob;
import dev.grantfree.cluster.protocol.Codec;
import dev.grantfree.cluster.protocol.InputArchive;
import dev.grantfree.cluster.protocol.Job;
import dev.grantfree.cluster.protocol.JobEvent;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.SharedData;
import dev.grantfree.testing.SlotRecords;
import dev.grantfree.testing.TestCell;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransferTest {
  @TempDir Path folder;

  @Test
  void eventsArriveWholeAndOnceThoughEveryPollIsRepeated() throws IOException {
    List<JobEvent> events =
        List.of(
            new JobEvent.Observed(new RunEvent.Training(0.1)),
            new JobEvent.Notice("x".repeat(3 * Blob.CHUNK)),
            new JobEvent.Observed(new RunEvent.Training(Double.NaN)));
    Outbox outbox = new Outbox();
    events.forEach(outbox::add);
    ByteArrayOutputStream received = new ByteArrayOutputStream();
    for (byte[] chunk = outbox.read(0); chunk.length > 0; chunk = outbox.read(received.size())) {
      assertThat(outbox.read(received.size()))
          .isEqualTo(chunk)
          .hasSizeLessThanOrEqualTo(Blob.CHUNK);
      received.write(chunk);
    }
    DataInputStream frames = new DataInputStream(new ByteArrayInputStream(received.toByteArray()));
    assertThat(List.of(Codec.readFrame(frames), Codec.readFrame(frames), Codec.readFrame(frames)))
        .isEqualTo(events);
    assertThat(frames.read()).isEqualTo(-1);
  }

  @Test
  void aNodeReadsItsOwnCopyOfEveryInputThoughEveryChunkIsRepeated() throws IOException {
    Files.createDirectories(folder.resolve("my logs/day 1"));
    Files.writeString(folder.resolve("my logs/day 1/a.csv"), "time,device\n1,a\n");
    Path pilots = Files.copy(SharedData.file("matrices/D.mat"), folder.resolve("D.mat"));
    Scenario scenario =
        Scenario.of(
            "cell.pilot-file=" + pilots + ":D",
            "traffic.model=trace",
            "traffic.trace.file=" + folder.resolve("my logs"));
    Blob archive = InputArchive.pack(scenario.inputFiles(), folder.resolve("archive"));
    Job job =
        new Job(
            scenario.render(), InputArchive.names(scenario), new Job.CellBatch(List.of(0), false));
    Files.delete(pilots);

    BlobStore.StoredBlob held = new BlobStore(folder.resolve("node")).hold(archive.digest());
    for (long stored = 0; stored < archive.size(); ) {
      held.append(stored, archive.chunkAt(stored));
      stored = held.append(stored, archive.chunkAt(stored));
    }
    Scenario onNode = Scenario.parse(job.scenarioTextIn(held.unpackedFolder()));
    assertThat(TestCell.uplink(onNode).pilots().toMatrix().data())
        .isEqualTo(TestCell.uplink(scenario).pilots().toMatrix().data());
    assertThat(onNode.traffic().trace().file().orElseThrow().resolve("day 1/a.csv"))
        .startsWith(folder.resolve("node"))
        .hasContent("time,device\n1,a\n");
  }

  @Test
  void aRealTimeCellThatMovesIsCountedOnceAndReportsItsGap() throws IOException {
    Scenario scenario = ThreeNodesTest.smallCell("slots=5", "receiver.algorithm=ista");
    List<SlotRecord> slots = new ArrayList<>();
    RunSummary summary = Run.of(scenario).observedBy(collecting(slots)).execute();
    List<SlotRecord> shown = new ArrayList<>();
    MergedObserver merged =
        new MergedObserver(
            scenario.with("clock", "real-time"), folder, collecting(shown), line -> {});
    BatchFollower follower = new BatchFollower(List.of(0), merged);
    JobEvent started =
        new JobEvent.Observed(
            new RunEvent.Started(
                new RunInfo(List.of(0), "", OptionalLong.of(5), List.of(), false)));

    follower.onEvent(started, "one");
    slots
        .subList(0, 3)
        .forEach(
            slot -> follower.onEvent(new JobEvent.Observed(new RunEvent.Settled(slot)), "one"));
    follower.onLoss("one");
    follower.onEvent(started, "two");
    slots.forEach(
        slot -> follower.onEvent(new JobEvent.Observed(new RunEvent.Settled(slot)), "two"));
    RunSummary moved = follower.onEvent(new JobEvent.CellsDone(summary), "two").orElseThrow();
    merged.folder().finish(moved, () -> "");

    assertThat(shown).isEqualTo(slots);
    assertThat(Files.readAllLines(folder.resolve("slots.csv"))).hasSize(1 + 5);
    assertThat(moved.warnings())
        .anyMatch(line -> line.matches(".*node one at slot 2\\. After a gap of .* on two\\."));
  }

  @Test
  void aRestartThatIsLostBeforeItsFirstSlotKeepsTheEarlierSlots() throws IOException {
    Scenario scenario = ThreeNodesTest.smallCell("slots=5");
    JobEvent started =
        new JobEvent.Observed(
            new RunEvent.Started(
                new RunInfo(List.of(0), "", OptionalLong.of(5), List.of(), false)));

    try (MergedObserver merged =
        new MergedObserver(scenario, folder, RunObserver.NONE, line -> {})) {
      BatchFollower follower = new BatchFollower(List.of(0), merged);
      follower.onEvent(started, "one");
      follower.onEvent(
          new JobEvent.Observed(new RunEvent.Settled(SlotRecords.onTime(0, 0, 1000))), "one");
      follower.onLoss("one");
      follower.onEvent(started, "two");
      follower.onLoss("two");
    }

    assertThat(Files.readAllLines(folder.resolve("slots.csv"))).hasSize(1 + 1);
  }

  private static RunObserver collecting(List<SlotRecord> slots) {
    return RunObserver.ofSlots(
        slot -> {
          slots.add(slot);
        });
  }
}

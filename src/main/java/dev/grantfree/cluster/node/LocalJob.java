package dev.grantfree.cluster.node;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cluster.protocol.CellBatches;
import dev.grantfree.cluster.protocol.Codec;
import dev.grantfree.cluster.protocol.Event;
import dev.grantfree.cluster.protocol.Job;
import dev.grantfree.cluster.protocol.JobSize;
import dev.grantfree.core.BadInputException;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** One job on its node: the cores and blobs that it holds, and the thread that does its work. */
final class LocalJob {
  private final NodeResources workplace;
  private final JobSize demand;
  private final Map<String, BlobStore.Held> blobs = new ConcurrentHashMap<>();
  private final Outbox outbox = new Outbox();
  private final LiveControls controls = new LiveControls();
  private @Nullable Thread thread;
  private LiveControls.@Nullable State steered;

  /** The node has already set its cores aside. */
  LocalJob(NodeResources workplace, JobSize demand) {
    this.workplace = workplace;
    this.demand = demand;
  }

  long store(String digest, long offset, byte[] bytes) throws IOException {
    return blob(digest).append(offset, bytes);
  }

  void begin(String jobDigest, String inputsDigest) {
    if (thread == null) {
      thread = new Thread(() -> finish(jobDigest, inputsDigest), "grantfree-job");
      thread.setDaemon(true);
      thread.start();
    }
  }

  byte[] output(long offset) {
    return outbox.read(offset);
  }

  /** Takes up the dashboard's settings. Storms from before this job began are not repeated. */
  void steer(LiveControls.State wanted, boolean stop) {
    controls.repeat(
        steered != null ? steered : LiveControls.State.UNTOUCHED.withStormsOf(wanted), wanted);
    steered = wanted;
    if (stop) {
      controls.stop();
    }
  }

  /** Ends the job, if it has not ended. Its cores are free once its thread has noticed. */
  void cancel() {
    outbox.close();
    controls.stop();
    if (thread == null) {
      vacate();
    } else {
      thread.interrupt();
    }
  }

  private void finish(String jobDigest, String inputsDigest) {
    Event last;
    try {
      Job job = Codec.readJob(blob(jobDigest).checkedFile());
      last = work(job.work(), job.scenarioTextIn(blob(inputsDigest).unpackedFolder()));
    } catch (IOException | RuntimeException | VirtualMachineError | LinkageError failure) {
      last = Event.Failed.of(failure);
    } finally {
      vacate();
    }
    outbox.add(last);
  }

  private Event work(Job.Work work, String scenarioText) throws IOException {
    if (!workplace.runsScripts() && Scenario.parse(scenarioText).receiver().script().isPresent()) {
      throw new BadInputException(
          "receiver.algorithm names a script, which only a node started with --allow-scripts runs.");
    }
    if (work instanceof Job.OneTrial one) {
      workplace.log("Running a trial.");
      return new Event.Measured(
          workplace.trials().execute(one.trial().withScenarioText(scenarioText)));
    }
    List<Integer> cells = ((Job.Cells) work).indices();
    workplace.log("Running " + CellBatches.describe(cells) + ".");
    Path models = workplace.newFolder();
    try {
      return new Event.Finished(
          Run.of(Scenario.parse(scenarioText + "\ndashboard.enabled = off"))
              .onlyCells(cells)
              .controlledBy(controls)
              .observedBy(new Reporter(outbox, models))
              .notifying(line -> outbox.add(new Event.Notice(line)))
              .execute(catalogue -> catalogue.writeModels(models)));
    } finally {
      FileUtils.deleteQuietly(models.toFile());
    }
  }

  private BlobStore.Held blob(String digest) {
    return blobs.computeIfAbsent(digest, workplace.blobs()::hold);
  }

  private void vacate() {
    blobs.values().forEach(workplace.blobs()::release);
    workplace.leave(demand);
  }
}

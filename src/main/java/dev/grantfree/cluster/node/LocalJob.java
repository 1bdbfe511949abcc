package dev.grantfree.cluster.node;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cluster.protocol.CellBatches;
import dev.grantfree.cluster.protocol.Codec;
import dev.grantfree.cluster.protocol.Job;
import dev.grantfree.cluster.protocol.JobEvent;
import dev.grantfree.cluster.protocol.JobSize;
import dev.grantfree.core.BadInputException;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One job on its node: the cores and blobs that it holds, and the thread that does its work. */
final class LocalJob {
  private final NodeResources resources;
  private final JobSize size;
  private final Map<String, BlobStore.StoredBlob> blobs = new ConcurrentHashMap<>();
  private final Outbox outbox = new Outbox();
  private final LiveControls controls = new LiveControls();
  private @Nullable Thread thread;
  private LiveControls.@Nullable State applied;

  /** The node has already set its cores aside. */
  LocalJob(NodeResources resources, JobSize size) {
    this.resources = resources;
    this.size = size;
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
  void applyControls(LiveControls.State wanted, boolean stop) {
    controls.repeat(
        applied != null ? applied : LiveControls.State.UNTOUCHED.withStormsOf(wanted), wanted);
    applied = wanted;
    if (stop) {
      controls.stop();
    }
  }

  /** Ends the job, if it has not ended. Its cores are free once its thread has noticed. */
  void cancel() {
    outbox.close();
    controls.stop();
    if (thread == null) {
      release();
    } else {
      thread.interrupt();
    }
  }

  private void finish(String jobDigest, String inputsDigest) {
    JobEvent last;
    try {
      Job job = Codec.readJob(blob(jobDigest).checkedFile());
      last = work(job.work(), job.scenarioTextIn(blob(inputsDigest).unpackedFolder()));
    } catch (IOException | RuntimeException | VirtualMachineError | LinkageError failure) {
      last = JobEvent.Failed.of(failure);
    } finally {
      release();
    }
    outbox.add(last);
  }

  private JobEvent work(Job.Work work, String scenarioText) {
    if (!resources.runsScripts()) {
      refuseScripts(Scenario.parse(scenarioText));
    }
    if (work instanceof Job.OneTrial one) {
      resources.log("Running a trial.");
      return new JobEvent.Measured(
          resources.trials().execute(one.trial().withScenarioText(scenarioText)));
    }
    List<Integer> cells = ((Job.CellBatch) work).indices();
    resources.log("Running " + CellBatches.describe(cells) + ".");

    return new JobEvent.CellsDone(
        Run.of(Scenario.parse(scenarioText + "\ndashboard.enabled = off"))
            .onlyCells(cells)
            .listingPackets(((Job.CellBatch) work).listsPackets())
            .controlledBy(controls)
            .observedBy(event -> outbox.add(new JobEvent.Observed(event)))
            .notifying(line -> outbox.add(new JobEvent.Notice(line)))
            .execute(catalogue -> outbox.add(new JobEvent.Models(catalogue.modelFiles()))));
  }

  private static void refuseScripts(Scenario scenario) {
    boolean channel = scenario.cell().script().isPresent();
    if (channel || scenario.receiver().script().isPresent()) {
      throw new BadInputException(
          (channel ? "cell.channel" : "receiver.algorithm")
              + " names a script, which only a node started with --allow-scripts runs.");
    }
  }

  private BlobStore.StoredBlob blob(String digest) {
    return blobs.computeIfAbsent(digest, resources.blobs()::hold);
  }

  private void release() {
    blobs.values().forEach(resources.blobs()::release);
    resources.leave(size);
  }
}

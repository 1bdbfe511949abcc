package dev.grantfree.cluster;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cluster.protocol.ClusterLostException;
import dev.grantfree.cluster.protocol.Job;
import dev.grantfree.cluster.protocol.JobEvent;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.sweep.Trial;
import dev.grantfree.study.sweep.TrialExecutor;
import dev.grantfree.study.sweep.TrialResult;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Computes a study's trials on a cluster. Timings stay here: those of unlike machines would not
 * compare.
 */
public final class ClusterTrials implements TrialExecutor {
  private final RemoteCluster cluster;
  private final Consumer<String> notices;
  private final TrialExecutor local = TrialExecutor.local();

  public ClusterTrials(RemoteCluster cluster, Consumer<String> notices) {
    this.cluster = cluster;
    this.notices = notices;
  }

  @Override
  public TrialResult execute(Trial trial) {
    if (trial.task() == Trial.Task.TIMING) {
      return local.execute(trial);
    }
    try {
      return onCluster(trial);
    } catch (ClusterLostException lost) {
      throw lost.keeping(
          "The finished trials are kept, and the study goes on from them when started again.");
    }
  }

  private TrialResult onCluster(Trial trial) {
    return cluster.execute(
        Scenario.parse(trial.scenarioText()),
        new Job.OneTrial(trial),
        new LiveControls(),
        new RemoteCluster.Follower<TrialResult>() {
          @Override
          public Optional<TrialResult> onEvent(JobEvent event, String node) {
            return event instanceof JobEvent.Measured measured
                ? Optional.of(measured.result())
                : Optional.empty();
          }

          @Override
          public void onLoss(String node) {
            notices.accept("Node " + node + " was lost; one of its trials starts again elsewhere.");
          }
        });
  }
}

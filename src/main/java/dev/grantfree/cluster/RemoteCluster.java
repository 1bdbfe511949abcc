package dev.grantfree.cluster;

import akka.actor.typed.ActorSystem;
import dev.grantfree.cell.ActorSystems;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cluster.protocol.Blob;
import dev.grantfree.cluster.protocol.Build;
import dev.grantfree.cluster.protocol.ClusterAccess;
import dev.grantfree.cluster.protocol.Codec;
import dev.grantfree.cluster.protocol.Connection;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.cluster.protocol.InputArchive;
import dev.grantfree.cluster.protocol.Job;
import dev.grantfree.cluster.protocol.JobEvent;
import dev.grantfree.cluster.protocol.JobSize;
import dev.grantfree.cluster.protocol.TemporaryFolders;
import dev.grantfree.cluster.protocol.Tls;
import dev.grantfree.core.BadInputException;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.commons.io.FileUtils;

/** A cluster, as a command that wants work done sees it. Many threads may use it at once. */
public final class RemoteCluster implements AutoCloseable {
  /**
   * The jobs that a command should offer at once, so that any cluster of usual size is kept busy.
   */
  public static final int JOBS_IN_FLIGHT = 256;

  private static final Duration GREETING_PATIENCE = Duration.ofSeconds(20);
  private static final Duration LONGEST_SHUTDOWN = Duration.ofSeconds(10);

  /** A job that takes its node down, as by filling its memory, must not do so to all of them. */
  private static final int MOST_LOSSES = 3;

  private final ActorSystem<Void> system;
  private final Connection connection;
  private final JobPlacer placer;
  private final Path scratch = TemporaryFolders.newFolder("grantfree-archives");
  private final Map<Map<String, Path>, Blob> archives = new HashMap<>();

  /** Follows a job through its attempts. */
  interface Follower<R> {
    /** The job's result, if this event ends it. */
    Optional<R> onEvent(JobEvent event, String node);

    /** The events so far came from an attempt that will never end. */
    void onLoss(String node);
  }

  private RemoteCluster(ActorSystem<Void> system, List<Endpoint> contacts, Optional<Tls> tls) {
    this.system = system;
    this.connection = new Connection(system, contacts, tls);
    this.placer = new JobPlacer(connection);
  }

  public static RemoteCluster connect(ClusterAccess access) {
    List<Endpoint> listening = access.contacts().stream().filter(Endpoint::isListening).toList();
    if (listening.isEmpty()) {
      throw new BadInputException(
          "No node listens at " + access.contacts().get(0) + "; start one with 'grantfree node'.");
    }
    RemoteCluster cluster = new RemoteCluster(access.startClient(), listening, access.tls());
    try {
      cluster.connection.greet(Build.ID, GREETING_PATIENCE);
      return cluster;
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  /** The nodes that can take work now. */
  public List<String> nodes() {
    return connection.nodes();
  }

  /** Has the work done, again from its start whenever its node is lost. */
  <R> R execute(Scenario scenario, Job.Work work, LiveControls controls, Follower<R> follower) {
    Path jobFile = scratchFile();
    try {
      Blob inputs = archive(scenario.inputFiles());
      Codec.write(new Job(scenario.render(), InputArchive.names(scenario), work), jobFile);
      for (int losses = 0; losses < MOST_LOSSES; losses++) {
        JobPlacer.Reservation reservation =
            placer
                .reserve(JobSize.of(scenario, work), controls)
                .orElseThrow(LiveControls::stoppedBeforeStart);
        try (RemoteJob attempt = new RemoteJob(connection, reservation, controls)) {
          attempt.begin(Blob.of(jobFile), inputs);
          return follow(attempt, reservation.node(), follower);
        } catch (RemoteJob.LostException e) {
          follower.onLoss(reservation.node());
        }
      }
      throw new IllegalStateException(
          MOST_LOSSES
              + " nodes in a row were lost with the same work; it may need more memory than they have.");
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot exchange the work with the cluster: " + e.getMessage(), e);
    } finally {
      FileUtils.deleteQuietly(jobFile.toFile());
    }
  }

  @Override
  public void close() {
    ActorSystems.stop(system, LONGEST_SHUTDOWN);
    FileUtils.deleteQuietly(scratch.toFile());
  }

  private static <R> R follow(RemoteJob attempt, String node, Follower<R> follower)
      throws IOException {
    Optional<R> result = Optional.empty();
    while (result.isEmpty()) {
      result = follower.onEvent(attempt.next(), node);
    }
    return result.get();
  }

  /** Ctrl-C ends a study without {@link #close}. */
  private Path scratchFile() {
    Path file = scratch.resolve(UUID.randomUUID().toString());
    scratch.toFile().deleteOnExit();
    file.toFile().deleteOnExit();
    return file;
  }

  private synchronized Blob archive(Map<String, Path> inputs) throws IOException {
    Blob archive = archives.get(inputs);
    if (archive == null) {
      archive = InputArchive.pack(inputs, scratchFile());
      archives.put(inputs, archive);
    }
    return archive;
  }
}

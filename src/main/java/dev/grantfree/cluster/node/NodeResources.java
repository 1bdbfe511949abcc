package dev.grantfree.cluster.node;

import dev.grantfree.cluster.protocol.JobSize;
import dev.grantfree.cluster.protocol.TemporaryFolders;
import dev.grantfree.study.sweep.TrialExecutor;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;

/** What the jobs on one node share: its cores, its disk, and what trials keep for one another. */
final class NodeResources implements AutoCloseable {
  private final int cores = Runtime.getRuntime().availableProcessors();
  private final TrialExecutor trials = TrialExecutor.local();
  private final Consumer<String> log;
  private final Path folder;
  private final BlobStore blobs;
  private int coresTaken;
  private volatile boolean runsScripts;

  NodeResources(Consumer<String> log) {
    this.log = log;
    this.folder = TemporaryFolders.newFolder("grantfree-node");
    this.blobs = new BlobStore(folder);
  }

  /** Takes the cores for a job if they are free; {@link #leave} gives them back. */
  synchronized boolean enter(JobSize size) {
    boolean fits = size == JobSize.ANY_NODE || coresTaken + coresFor(size) <= cores;
    coresTaken += fits ? coresFor(size) : 0;
    return fits;
  }

  synchronized void leave(JobSize size) {
    coresTaken -= coresFor(size);
  }

  void allowScripts() {
    runsScripts = true;
  }

  boolean runsScripts() {
    return runsScripts;
  }

  BlobStore blobs() {
    return blobs;
  }

  TrialExecutor trials() {
    return trials;
  }

  void log(String line) {
    log.accept(line);
  }

  @Override
  public void close() {
    FileUtils.deleteQuietly(folder.toFile());
  }

  private int coresFor(JobSize size) {
    return size == JobSize.ONE_CORE ? 1 : cores;
  }
}

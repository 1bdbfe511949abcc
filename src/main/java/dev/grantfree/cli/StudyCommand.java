package dev.grantfree.cli;

import dev.grantfree.cluster.ClusterTrials;
import dev.grantfree.cluster.RemoteCluster;
import dev.grantfree.core.BadInputException;
import dev.grantfree.study.FolderDefaults;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Study;
import dev.grantfree.study.StudyFile;
import dev.grantfree.study.StudyFolder;
import dev.grantfree.study.UnitFiles;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.StudyOutputs;
import dev.grantfree.study.paper.PaperStudy;
import dev.grantfree.study.sweep.Sweep;
import dev.grantfree.study.sweep.TrialExecutor;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code grantfree study}. */
@Command(
    name = "study",
    description = {
      "Sweep settings over a grid, and write results.csv, figures and report.html.",
      "A study that was stopped goes on where it was when it is started again."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  grantfree study latency-accuracy",
      "  grantfree study my.conf --set study.replications=10 --set cell.antennas=4",
      "  grantfree study my.conf --set study.grid.receiver.layers=[4,8,16] --out t"
    })
final class StudyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "STUDY",
      description = "A scenario file with a study { } block, or a name from 'grantfree examples'.")
  private Path path;

  @Mixin private Overrides overrides;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for results; by default runs/study-NAME, after the study's file.")
  private @Nullable Path out;

  @Mixin private ClusterOptions clusterOptions;

  @Override
  public Integer call() {
    StudyFile file =
        StudyFile.read(Example.resolve(path, spec.commandLine().getErr()), overrides.assignments());
    Path folder = out != null ? out : Path.of("runs", "study-" + file.name());
    Study study = prepare(file, folder, TrialExecutor.local());
    try (RemoteCluster cluster = clusterOptions.connect()) {
      if (cluster == null) {
        return run(study, file.title(), folder, file.threads());
      }
      if (file.isPaper()) {
        throw new BadInputException(
            path + ": only a sweep can run on a cluster; leave out --cluster.");
      }
      TrialExecutor trials = new ClusterTrials(cluster, spec.commandLine().getErr()::println);
      return run(prepare(file, folder, trials), file.title(), folder, RemoteCluster.JOBS_IN_FLIGHT);
    }
  }

  static Study prepare(StudyFile file, Path folder, TrialExecutor trials) {
    return file.isPaper()
        ? PaperStudy.of(file.ownSettings())
        : new Sweep(file.over(FolderDefaults.of(folder)), trials);
  }

  private int run(Study study, String title, Path folder, int threads) {
    Findings findings;
    UnitFiles units;
    StudyProgress progress = new StudyProgress(spec.commandLine().getErr());
    try (progress;
        StudyFolder store = StudyFolder.open(folder, study.settings())) {
      findings = study.run(new Runner(store, threads, progress));
      units = store.units();
      StudyOutputs.write(folder, title, units.describeBuilds(), study.settings(), findings);
    } catch (RuntimeException | LinkageError failure) {
      // An ending JVM closes scripts and temporary files under the study, which is not its fault.
      if (progress.stopped()) {
        return ExitStatus.FAILED;
      }
      throw failure;
    }
    PrintWriter results = spec.commandLine().getOut();
    results.println(findings.summary());
    results.println();
    if (units.foundOtherBuilds()) {
      results.println(units.describeBuilds());
    }
    results.println("Report: " + folder.resolve("report.html"));
    return ExitStatus.DONE;
  }
}

package dev.grantfree.cli;

import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Study;
import dev.grantfree.study.StudyFile;
import dev.grantfree.study.StudyFolder;
import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.StudyOutputs;
import dev.grantfree.study.sweep.TrialExecutor;
import dev.grantfree.view.figure.Axis;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A study that Python asks for. Its settings come as a text, as paths in a temporary file would be
 * taken to start at that file.
 *
 * @param include a file or an example that the text changes
 * @param keep whether the folder is the user's, and so gets the report and its figures
 */
record PythonStudy(@Nullable String include, String text, String folder, boolean keep) {
  record PlotAxis(String label, boolean logarithmic) {}

  void run(PythonCaller caller) {
    Optional<Path> included =
        Optional.ofNullable(include).map(name -> Example.resolve(Path.of(name), caller));
    StudyFile file = StudyFile.of(included, ConfigFile.parse(text, "settings"));
    Path place = Path.of(folder);
    Study study = StudyCommand.prepare(file, place, TrialExecutor.local());
    try (StudyProgress progress = new StudyProgress(caller);
        StudyFolder store = StudyFolder.open(place, study.settings())) {
      Findings findings = study.run(new Runner(store, file.threads(), progress));
      String builds = store.units().describeBuilds();
      if (keep) {
        StudyOutputs.write(place, file.title(), builds, study.settings(), findings);
      } else {
        StudyOutputs.writeResults(place, findings);
      }
      if (store.units().foundOtherBuilds()) {
        PythonCaller.tell(caller, new Event.Warning(builds));
      }
      report(findings, caller);
    }
  }

  private static void report(Findings findings, PythonCaller caller) {
    findings
        .warnings()
        .forEach(
            text ->
                PythonCaller.tell(caller, new Event.Warning(text.replaceFirst("^Warning: ", ""))));
    Map<String, PlotAxis> axes = new HashMap<>();
    findings
        .axes()
        .forEach(
            (name, axis) ->
                axes.put(name, new PlotAxis(axis.label(), axis.scale() == Axis.Scale.LOG)));
    PythonCaller.tell(caller, new Event.Notice(findings.summary()));
    PythonCaller.tell(caller, new Event.Result(axes));
  }
}

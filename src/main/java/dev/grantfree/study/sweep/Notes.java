package dev.grantfree.study.sweep;

import dev.grantfree.core.Names;
import dev.grantfree.study.StudyFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tells where a sweep takes a setting otherwise than a run would. */
final class Notes {
  private Notes() {}

  static List<String> of(StudyFile file, Mode mode, List<Point> points) {
    List<String> notes = new ArrayList<>();
    List<String> assumed =
        points.stream().flatMap(point -> point.workload().assumed().stream()).distinct().toList();
    if (!assumed.isEmpty()) {
      notes.add("With no budget to choose by, auto stood for " + String.join(", ", assumed) + ".");
    }
    // The file's own scenario may be shared with runs, so its other keys are no surprise.
    List<String> idle =
        Stream.concat(
                Leaves.of(file.overrides().withoutPath("study")).keySet().stream(),
                points.stream().flatMap(point -> point.fixed().keySet().stream()))
            .filter(key -> !key.equals("threads") && !mode.reads(key))
            .distinct()
            .toList();
    if (!idle.isEmpty()) {
      notes.add(
          "No effect with study.mode = " + Names.of(mode) + ": " + String.join(", ", idle) + ".");
    }
    return notes;
  }
}

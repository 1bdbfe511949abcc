package dev.grantfree.study.sweep;

import dev.grantfree.scenario.UnusedSettings;
import dev.grantfree.study.EarlierReleases;
import dev.grantfree.study.StudyFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Tells what {@code auto} stood for in a sweep, and which settings had no effect. */
final class Notes {
  /** The words of a note that only tells what was chosen. */
  static final String CHOICE = "auto stood for";

  private Notes() {}

  static List<String> warningsAmong(List<String> notes) {
    return notes.stream().filter(note -> !note.contains(CHOICE)).toList();
  }

  static List<String> of(StudyFile file, Mode mode, List<Point> points) {
    List<String> notes = new ArrayList<>();
    String assumed =
        points.stream()
            .flatMap(point -> point.workload().assumed().stream())
            .distinct()
            .collect(Collectors.joining(", "));
    if (!assumed.isEmpty()) {
      notes.add(
          file.ofFirstRelease()
              ? EarlierReleases.AUTO_NOTE
              : "With no deadline to choose by, "
                  + CHOICE
                  + " the most thorough: "
                  + assumed
                  + ".");
    }
    points.stream()
        .flatMap(point -> point.workload().caveats().stream())
        .distinct()
        .forEach(caveat -> notes.add(caveat + "."));
    Map<String, Set<String>> unused = new LinkedHashMap<>();
    BiConsumer<Point, String> check =
        (point, key) ->
            Optional.ofNullable(point.workload().unused().get(key))
                .filter(reason -> !Capacity.reads(file, key))
                .ifPresent(
                    reason ->
                        unused.computeIfAbsent(reason, any -> new LinkedHashSet<>()).add(key));
    for (String key :
        FlatSettings.of(file.settings().withoutPath("study").withoutPath("threads")).keySet()) {
      // The file's own scenario may be shared with runs, so what only those read is no surprise.
      boolean meantForTheStudy = file.overrides().hasPath(key) || mode.reads(key);
      if (meantForTheStudy
          && UnusedSettings.isChanged(file.settings(), key)
          && points.stream().allMatch(point -> point.workload().unused().containsKey(key))) {
        points.forEach(point -> check.accept(point, key));
      }
    }
    points.forEach(point -> point.labels().keySet().forEach(key -> check.accept(point, key)));
    unused.forEach(
        (reason, keys) -> notes.add("No effect " + reason + ": " + String.join(", ", keys) + "."));
    return notes;
  }
}

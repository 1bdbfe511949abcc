package dev.grantfree.study.paper;

import dev.grantfree.io.config.Section;
import java.util.List;

/** Reads and checks the lists in a paper study's settings. */
final class Lists {
  private Lists() {}

  /** Whole numbers, sorted, each once. */
  static List<Integer> rising(Section block, String key, int least, int most) {
    return block.list(key, (entries, entry) -> entries.integer(entry, least, most)).stream()
        .distinct()
        .sorted()
        .toList();
  }

  static <T> List<T> filled(Section block, String key, List<T> values) {
    if (values.isEmpty()) {
      throw block.problem(key, "needs at least one entry");
    }
    return values;
  }
}

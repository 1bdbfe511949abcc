package dev.grantfree.study;

import dev.grantfree.study.output.Findings;
import java.util.Map;

/** One kind of study, with its settings read and checked. */
public interface Study {
  /**
   * Every setting that results depend on, defaults included, by the key that the user knows. A
   * folder that holds results from other settings is refused. So a new setting that is not the
   * scenario's must be left out while it is at its default, which earlier folders do not list.
   */
  Map<String, String> settings();

  /** Has {@code runner} do the work, in one batch or several, and draws the conclusions. */
  Findings run(Runner runner);
}

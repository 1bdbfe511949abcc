package dev.grantfree.io.config;

import dev.grantfree.core.Names;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds what a user probably meant. */
public final class Spelling {
  private Spelling() {}

  /**
   * The closest of {@code known}. A dotted key also matches by its end, in case its block is wrong.
   */
  public static String nearest(String typed, Collection<String> known) {
    String wanted = Names.normalised(typed);
    return Collections.min(
        known,
        Comparator.<String>comparingInt(key -> mismatch(wanted, key))
            .thenComparingInt(key -> distance(wanted, key)));
  }

  private static int mismatch(String wanted, String key) {
    int whole = key.startsWith(wanted) ? Math.min(2, distance(wanted, key)) : distance(wanted, key);
    return Math.min(whole, 1 + 2 * distance(lastPart(wanted), lastPart(key)));
  }

  private static String lastPart(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }

  private static int distance(String one, String other) {
    return LevenshteinDistance.getDefaultInstance().apply(one, other);
  }
}

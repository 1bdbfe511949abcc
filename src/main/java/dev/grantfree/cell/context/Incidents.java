package dev.grantfree.cell.context;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/** The crashes that a run survived, with one line for each kind in its summary. Thread-safe. */
public final class Incidents {
  private final Map<String, Long> counts = new TreeMap<>();
  private final Map<String, String> firstCauses = new HashMap<>();

  public synchronized void report(String what) {
    counts.merge(what, 1L, Long::sum);
  }

  public synchronized void report(String what, Throwable cause) {
    LoggerFactory.getLogger(Incidents.class).info(what, cause);
    report(what);
    firstCauses.putIfAbsent(what, ": " + cause);
  }

  public synchronized List<String> lines() {
    List<String> lines = new ArrayList<>();
    counts.forEach(
        (what, count) ->
            lines.add(
                what
                    + (count == 1 ? "" : " (" + count + " times)")
                    + firstCauses.getOrDefault(what, ".")));
    return lines;
  }
}

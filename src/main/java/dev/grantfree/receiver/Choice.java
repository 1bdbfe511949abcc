package dev.grantfree.receiver;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that the controller, the results and the pages know of a {@link Configuration}.
 *
 * @param label short and in ASCII, such as "P=2 l=256 gaussian T=40"
 * @param detail the rest that must be set to get this receiver, such as " refit=2"; may be empty
 * @param effort its layers or iterations
 * @param fields its numbers and words, by their names in summary.json
 */
public record Choice(
    String algorithm,
    String label,
    String detail,
    int effort,
    Map<String, @Nullable Object> fields) {
  private static final String STOP_EARLY = "stop_early";

  /** The files and meters have these fields for every algorithm. */
  public Choice {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put("period", 1);
    all.put("sketch", "none");
    all.put("sketch_size", 0);
    all.put("layers", effort);
    all.put("threshold", null);
    all.put("refit_rounds", null);
    all.put("rank", 1);
    all.putAll(new TreeMap<>(fields));
    fields = Collections.unmodifiableMap(all);
  }

  /** The same for a receiver that may end before its last layer or iteration. */
  public Choice stoppingEarly(boolean early) {
    if (!early) {
      return this;
    }
    Map<String, @Nullable Object> all = new HashMap<>(fields);
    all.put(STOP_EARLY, true);
    return new Choice(algorithm, label, detail + " stop-early=on", effort, all);
  }

  public boolean stopsEarly() {
    return fields.containsKey(STOP_EARLY);
  }

  /** A field that is a number; NaN for any other. */
  public double number(String field) {
    return fields.get(field) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  public String fullLabel() {
    return label + detail;
  }

  public String describe() {
    return algorithm + " " + fullLabel();
  }
}

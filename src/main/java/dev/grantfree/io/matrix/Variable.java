package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One named thing in a file. Only the one that is asked for is loaded, so a large workspace costs
 * no memory.
 *
 * @param description its shape or, if it is no numeric array, what it is instead
 */
record Variable(String name, String description, Kind kind, Loader loader) {
  private static final int MAX_COUNT = 100_000;
  private static final int MAX_NESTING = 32;

  private static final int MOST_LISTED = 20;

  /** In the order in which they are considered when no name is given. */
  enum Kind {
    ARRAY,
    SCALAR,
    OTHER
  }

  @FunctionalInterface
  interface Loader {
    NumericArray load(String label) throws IOException;
  }

  static Variable numeric(String name, int[] shape, Loader loader) {
    boolean array =
        Arrays.stream(shape).allMatch(length -> length > 0)
            && Arrays.stream(shape).anyMatch(length -> length > 1);
    return new Variable(
        name, NumericArray.describe(shape), array ? Kind.ARRAY : Kind.SCALAR, loader);
  }

  static Variable other(String name, String description) {
    return new Variable(
        name,
        description,
        Kind.OTHER,
        label -> {
          throw notNumeric(label, description);
        });
  }

  static BadInputException notNumeric(String label, String content) {
    return new BadInputException(label + ": holds " + content + ", not a numeric matrix");
  }

  /** Loads the variable that {@code source} names, or else the only one that it can mean. */
  static NumericArray load(MatrixSource source, List<Variable> stored) throws IOException {
    // Octave's "save -append" stores a name again, and its "load" keeps the last.
    Map<String, Variable> latest = new LinkedHashMap<>();
    stored.forEach(variable -> latest.put(variable.name, variable));
    List<Variable> all = List.copyOf(latest.values());
    Variable chosen = source.variable() == null ? only(source, all) : latest.get(source.variable());
    if (chosen == null) {
      throw new BadInputException(
          source.file() + ": has no matrix \"" + source.variable() + "\"; it holds " + list(all));
    }
    return chosen.loader.load(source.file() + ":" + chosen.name);
  }

  /** Refuses a file whose list of variables has grown past the limits. */
  static void checkLimits(Path file, int count, int nesting) {
    if (count > MAX_COUNT) {
      throw new BadInputException(file + ": past the limit of " + MAX_COUNT + " variables");
    }
    if (nesting > MAX_NESTING) {
      throw new BadInputException(file + ": past the limit of " + MAX_NESTING + " nested structs");
    }
  }

  private static Variable only(MatrixSource source, List<Variable> all) {
    for (Kind kind : List.of(Kind.ARRAY, Kind.SCALAR)) {
      List<Variable> candidates = all.stream().filter(variable -> variable.kind == kind).toList();
      if (candidates.size() == 1) {
        return candidates.get(0);
      }
      if (candidates.size() > 1) {
        throw BadInputException.formatted(
            "%s: holds several matrices: %s. Name one, as in %s:%s",
            source.file(), list(candidates), source.file(), candidates.get(0).name);
      }
    }
    throw new BadInputException(source.file() + ": no numeric matrix; it holds " + list(all));
  }

  private static String list(List<Variable> variables) {
    String listed =
        variables.stream()
            .limit(MOST_LISTED)
            .map(variable -> variable.name + " (" + variable.description + ")")
            .collect(Collectors.joining(", "));
    int more = variables.size() - MOST_LISTED;
    return variables.isEmpty() ? "nothing" : listed + (more > 0 ? " and " + more + " more" : "");
  }
}

package dev.grantfree.receiver.external;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;

/** The commands that start a script's host. */
public final class Interpreters {

  /** Set to 1: each worker has a process, so threads within those would only compete. */
  public static final List<String> THREAD_LIMITS =
      List.of(
          "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS");

  private static final List<String> OF_PYTHON = List.of("python3", "python", "py");
  private static final List<String> OF_MATLAB = List.of("octave-cli", "octave", "matlab");

  /** The Python package names its own interpreter in this system property. */
  private static final String CALLERS_PYTHON = "grantfree.python";

  private Interpreters() {}

  /** Adds the variables that an interpreter needs, unless the user has set them. */
  static void addDefaults(Map<String, String> environment) {
    THREAD_LIMITS.forEach(name -> environment.putIfAbsent(name, "1"));
    environment.putIfAbsent("PYTHONIOENCODING", "utf-8");
    // Otherwise JAX takes three quarters of a GPU in each process.
    environment.putIfAbsent("XLA_PYTHON_CLIENT_PREALLOCATE", "false");
  }

  /**
   * The interpreters to try in turn: the one named, or the caller's, or all that are on the PATH.
   */
  public static List<String> candidates(Script script, Optional<String> named) {
    return named
        .or(
            () ->
                Optional.ofNullable(System.getProperty(CALLERS_PYTHON))
                    .filter(any -> script.isPython()))
        .map(List::of)
        .orElseGet(() -> on(System.getenv().getOrDefault("PATH", ""), script));
  }

  /**
   * Pythons come in the order of their folders, as an active environment is first on the PATH, and
   * on Windows has no python3. Octave comes before MATLAB wherever it lies.
   */
  static List<String> on(String path, Script script) {
    List<String> names = usualNames(script);
    Comparator<File> byName =
        Comparator.comparing(file -> names.indexOf(FilenameUtils.getBaseName(file.getName())));
    Stream<File> found =
        Stream.of(StringUtils.split(path, File.pathSeparatorChar))
            .flatMap(
                folder ->
                    names.stream()
                        .flatMap(
                            name ->
                                Stream.of(new File(folder, name), new File(folder, name + ".exe"))))
            .filter(file -> file.isFile() && file.canExecute());
    return (script.isPython() ? found : found.sorted(byName)).map(File::getPath).toList();
  }

  static List<String> usualNames(Script script) {
    return script.isPython() ? OF_PYTHON : OF_MATLAB;
  }

  /** Writes the host into {@code folder}, and returns the command that runs it. */
  static List<String> command(String interpreter, Script script, Path folder) throws IOException {
    String host = "grantfree_host" + (script.isPython() ? ".py" : ".m");
    try (InputStream source =
        Objects.requireNonNull(Interpreters.class.getResourceAsStream(host))) {
      Files.copy(source, folder.resolve(host));
    }
    if (script.isPython()) {
      return List.of(interpreter, "-B", "-u", folder.resolve(host).toString());
    }
    String quoted = "'" + folder.toString().replace("'", "''") + "'";
    String call = "addpath(" + quoted + "); grantfree_host(" + quoted + ")";
    if (new File(interpreter).getName().toLowerCase(Locale.ROOT).contains("matlab")) {
      return List.of(interpreter, "-singleCompThread", "-batch", call);
    }
    // Octave cannot ignore Ctrl-C, so it is taken off the terminal where the system can do that.
    return Stream.concat(
            Stream.of("/usr/bin/setsid").filter(program -> new File(program).canExecute()),
            Stream.of(interpreter, "--quiet", "--no-history", "--no-window-system", "--eval", call))
        .toList();
  }
}

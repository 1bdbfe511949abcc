package dev.grantfree.receiver.external;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The commands that start a script's host. */
public final class Interpreters {

  /** Set to 1: each worker has a process, so threads within those would only compete. */
  public static final List<String> THREAD_LIMITS =
      List.of(
          "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS");

  private static final List<String> OF_PYTHON = List.of("python3", "python", "py");
  private static final List<String> OF_MATLAB = List.of("octave-cli", "octave", "matlab");

  private Interpreters() {}

  /** The interpreters to try in turn: the one named, or else all that are on the PATH. */
  static List<String> candidates(Script script, Optional<String> named) {
    if (named.isPresent()) {
      return List.of(named.get());
    }
    List<String> folders =
        List.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1));
    return usualNames(script).stream()
        .flatMap(
            name ->
                folders.stream()
                    .filter(folder -> !folder.isEmpty())
                    .flatMap(
                        folder ->
                            Stream.of(new File(folder, name), new File(folder, name + ".exe"))))
        .filter(file -> file.isFile() && file.canExecute())
        .map(File::getPath)
        .toList();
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
    return new File(interpreter).getName().toLowerCase(Locale.ROOT).contains("matlab")
        ? List.of(interpreter, "-singleCompThread", "-batch", call)
        : List.of(interpreter, "--quiet", "--no-history", "--no-window-system", "--eval", call);
  }
}

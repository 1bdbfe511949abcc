package dev.grantfree.fuzz;

import com.typesafe.config.Config;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.TextFiles;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.log.LogOptions;
import dev.grantfree.io.log.UplinkLog;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;

/**
 * The parsers of users' files, in groups for {@code .ci/fuzz}. Whatever the bytes, each must give a
 * result or throw {@link BadInputException}. A group's seeds are in the resource folder of its
 * name.
 */
enum FuzzTarget {
  NUMPY(FuzzTarget::readMatrix),
  MAT(FuzzTarget::readMatrix),
  /** Octave's text format, and tables. */
  TEXT(FuzzTarget::readMatrix),
  /** CSV and JSON, and the times in them. */
  LOG(FuzzTarget::readLog),
  MODEL(ModelFile::read),
  SETTINGS(FuzzTarget::readSettings);

  private static final LogOptions DEFAULT_LOG_OPTIONS = Scenario.of().traffic().trace().reading();

  private final Consumer<Path> parser;

  FuzzTarget(Consumer<Path> parser) {
    this.parser = parser;
  }

  /** Whether the file was read, as opposed to refused. */
  boolean reads(Path file) {
    try {
      parser.accept(file);
      return true;
    } catch (BadInputException refusal) {
      // A sparse matrix can rightly need much memory, and its refusal has another as its cause.
      if (refusal.getCause() instanceof OutOfMemoryError) {
        throw new AssertionError("A small file filled the heap", refusal);
      }
      return false;
    }
  }

  /** Asks for what a refusal suggests, so that files with several variables are loaded too. */
  private static void readMatrix(Path file) {
    try {
      MatrixFiles.read(new MatrixSource(file, null));
    } catch (BadInputException refusal) {
      String name = StringUtils.substringAfterLast(refusal.getMessage(), "as in " + file + ":");
      if (name.isEmpty()) {
        throw refusal;
      }
      MatrixFiles.read(new MatrixSource(file, name));
    }
  }

  private static void readLog(Path file) {
    UplinkLog.read(file, DEFAULT_LOG_OPTIONS);
  }

  /** Random text must not choose a file to open or a host to look up. */
  private static void readSettings(Path file) {
    String text = TextFiles.read(file).replace("include", "");
    if (!text.contains("include")) {
      Config given = ConfigFile.resolve(ConfigFile.parse(text, "settings"));
      Scenario.from(given.withoutPath("cell.pilot-file").withoutPath("dashboard.host")).render();
    }
  }
}

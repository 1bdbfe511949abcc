package dev.grantfree.cli;

import dev.grantfree.core.BadInputException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever went wrong into one message and an exit status. */
final class Failures {
  private Failures() {}

  static int reportUsage(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    PythonCaller.tell(err, new Event.Failure(String.valueOf(mistake.getMessage()), true));
    err.println("grantfree: " + mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.BAD_INPUT;
  }

  static BadInputException outsideLocale(String name) {
    return new BadInputException(
        name
            + ": the locale's encoding, "
            + System.getProperty("native.encoding")
            + ", cannot spell this name. Choose a locale that can, as in LC_ALL=C.UTF-8, or rename the file.");
  }

  static int report(Throwable failure, PrintWriter err) {
    LoggerFactory.getLogger(Failures.class).info("The command failed", failure);
    // Futures and actors wrap what they catch, so look through all the causes.
    BadInputException badInput = ExceptionUtils.throwableOfType(failure, BadInputException.class);
    if (badInput == null
        && ExceptionUtils.getRootCause(failure) instanceof InvalidPathException name) {
      badInput =
          name.getReason().contains("unmappable")
              ? outsideLocale(name.getInput())
              : new BadInputException(
                  name.getInput() + ": not a file name (" + name.getReason() + ")");
    }
    String text = badInput != null ? String.valueOf(badInput.getMessage()) : describe(failure);
    if (!PythonCaller.tell(err, new Event.Failure(text, badInput != null))) {
      err.println("grantfree: " + text);
    }
    return badInput != null ? ExitStatus.BAD_INPUT : ExitStatus.FAILED;
  }

  private static String describe(Throwable failure) {
    if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
      return "Out of memory. Give Java more, as in JAVA_OPTS=-Xmx8g.";
    }
    Throwable cause = failure;
    while ((cause instanceof CompletionException || cause instanceof ExecutionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    boolean worded =
        cause instanceof UncheckedIOException || cause instanceof IllegalStateException;
    return worded && cause.getMessage() != null ? cause.getMessage() : cause.toString();
  }
}

package dev.grantfree.receiver.external;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.Dimensions;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** One instance of a user's detector, whose answers are checked before anything relies on them. */
final class CheckedDetector implements OwnDetector {
  private final String name;
  private final Dimensions dimensions;
  private final OwnDetector detector;

  CheckedDetector(String name, Callable<OwnDetector> maker, Dimensions dimensions) {
    this.name = name;
    this.dimensions = dimensions;
    this.detector = runUsersCode(maker);
  }

  @Override
  public DetectorOutput detect(Matrix observation, long slot, boolean first) {
    DetectorOutput answer = runUsersCode(() -> detector.detect(observation, slot, first));
    int scores = answer.scores().length;
    if (scores != dimensions.devices() && scores != dimensions.columns()) {
      throw BadInputException.formatted(
          "the detector %s gave %s scores for %s devices%s",
          name,
          scores,
          dimensions.devices(),
          dimensions.layout().hasDelays() ? " with " + dimensions.columns() + " columns" : "");
    }
    answer.signal().ifPresent(this::checkShape);
    return answer;
  }

  private void checkShape(NumericArray signal) {
    if (signal.length(0) != dimensions.columns() || signal.length(1) != dimensions.antennas()) {
      throw BadInputException.formatted(
          "the detector %s gave a %s %s matrix, but X is %s x %s",
          name,
          NumericArray.describe(signal.shape()),
          signal.complex() ? "complex" : "real",
          dimensions.columns(),
          dimensions.antennas());
    }
  }

  /** Runs the user's code. No stack trace is shown, so a failure names the user's own line. */
  private <T> T runUsersCode(Callable<T> code) {
    try {
      return code.call();
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      Throwable cause =
          e instanceof InvocationTargetException wrapper ? wrapper.getTargetException() : e;
      String place =
          Arrays.stream(cause.getStackTrace())
              .filter(frame -> frame.getClassName().startsWith(name))
              .findFirst()
              .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
              .orElse("");
      String what = cause instanceof BadInputException ? cause.getMessage() : cause.toString();
      throw new BadInputException("the detector " + name + " failed" + place + ": " + what, cause);
    }
  }
}

package dev.grantfree.receiver.external;

import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Recovery;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.Callable;

/** One instance of a user's detector, whose answers are checked before anything relies on them. */
final class DetectorRecovery implements Recovery {
  private final String name;
  private final Uplink uplink;
  private final Detector detector;
  private final Multiplier multiplier = new Multiplier();

  DetectorRecovery(String name, Callable<Detector> maker, KnownCell cell) {
    this.name = name;
    this.uplink = cell.uplink();
    this.detector =
        blaming(
            () -> {
              Detector made = maker.call();
              made.prepare(cell);
              return made;
            });
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    Detection detection =
        blaming(
            () ->
                Objects.requireNonNull(
                    detector.detect(KnownCell.toApi(observation)), "detect() returned null"));
    double[] scores = detection.scores();
    if (scores.length != uplink.devices()) {
      throw new BadInputException(
          "the detector "
              + name
              + " gave "
              + scores.length
              + " scores for "
              + uplink.devices()
              + " devices");
    }
    for (int device = 0; device < scores.length; device++) {
      estimate.scores()[device] = (float) scores[device];
    }
    long work = detection.work().orElse((long) uplink.pilots().data().length * uplink.planes());
    if (detection.signal().isPresent()) {
      copy(detection.signal().get(), estimate.signal());
      estimate.finish(Decision.Status.RECOVERED, residual(observation, estimate.signal()), work);
    } else {
      estimate.finishDetection(observation.energy(), work);
    }
  }

  private void copy(dev.grantfree.api.Matrix given, Matrix signal) {
    if (given.rows() != signal.rows() || given.columns() != signal.columns()) {
      throw new BadInputException(
          String.format(
              "the detector %s gave a %s, but X is %s x %s",
              name, given, signal.rows(), signal.columns()));
    }
    for (int column = 0; column < signal.columns(); column++) {
      for (int row = 0; row < signal.rows(); row++) {
        signal.set(row, column, given.real(row, column), given.imaginary(row, column));
      }
    }
  }

  private double residual(Matrix observation, Matrix signal) {
    float[] heard = observation.data();
    float[] explained = new float[heard.length];
    multiplier.multiply(
        Operand.of(uplink.pilots()), signal.data(), 0, signal.planes(), explained, 0);
    double energy = 0;
    for (int i = 0; i < heard.length; i++) {
      energy += Math.pow(heard[i] - explained[i], 2);
    }
    return energy;
  }

  /** Runs the user's code. No stack trace is shown, so a failure names the user's own line. */
  private <T> T blaming(Callable<T> code) {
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

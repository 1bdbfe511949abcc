package dev.grantfree.receiver.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.api.Matrix;
import dev.grantfree.api.Receiver;
import dev.grantfree.api.Result;
import dev.grantfree.api.Simulation;
import dev.grantfree.core.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectorClassesTest {
  private static final Matrix PILOTS =
      Matrix.of(new double[][] {{0, 0}, {0, 0}}, new double[][] {{3, 0}, {0, 0.5}});

  /** Divides by a diagonal, imaginary A. */
  public static class Inverse implements Detector {
    private Matrix pilots;

    @Override
    public void prepare(Cell cell) {
      pilots = cell.pilots();
    }

    @Override
    public Detection detect(Matrix y) {
      double[][] real = new double[2][1];
      double[][] imaginary = new double[2][1];
      double[] scores = new double[2];
      for (int j = 0; j < 2; j++) {
        real[j][0] = y.imaginary(j, 0) / pilots.imaginary(j, j);
        imaginary[j][0] = -y.real(j, 0) / pilots.imaginary(j, j);
      }
      Arrays.setAll(scores, j -> Math.hypot(real[j][0], imaginary[j][0]));
      return Detection.of(scores).withSignal(Matrix.of(real, imaginary));
    }
  }

  public static final class Throws extends Inverse {
    @Override
    public void prepare(Cell cell) {
      throw new ArithmeticException("singular");
    }
  }

  public static final class TooFew extends Inverse {
    @Override
    public Detection detect(Matrix y) {
      return Detection.of(new double[1]);
    }
  }

  public static final class Negative extends Inverse {
    @Override
    public Detection detect(Matrix y) {
      return Detection.of(new double[] {1, -1});
    }
  }

  static final class Hidden extends Inverse {}

  /** Notes the length of each sequence, and fails on a slot that belongs to none. */
  public static final class Stateful implements Detector {
    private static final Queue<AtomicInteger> SEQUENCES = new ConcurrentLinkedQueue<>();
    private AtomicInteger slots;
    private int devices;

    @Override
    public void prepare(Cell cell) {
      devices = cell.pilots().columns();
    }

    @Override
    public void reset() {
      slots = new AtomicInteger();
      SEQUENCES.add(slots);
    }

    @Override
    public Detection detect(Matrix y) {
      return Detection.of(new Random(slots.incrementAndGet()).doubles(devices).toArray());
    }
  }

  @Test
  void aStatefulDetectorIsResetBeforeCalibrationAndOnceForEachCell() {
    Simulation.of(
            "clock=virtual",
            "slots=37",
            "cells=2",
            "cell.devices=900",
            "cell.pilot-length=8",
            "traffic.activity=0.002",
            "trainer.enabled=off",
            "receiver.stateful=on",
            "receiver.algorithm=" + Stateful.class.getName())
        .run();

    List<Integer> lengths = Stateful.SEQUENCES.stream().map(AtomicInteger::get).toList();
    assertThat(lengths).hasSizeGreaterThan(2).endsWith(37, 37).doesNotContain(0);
  }

  @Test
  void aDetectorsEstimateComesBackInTheUsersUnits() {
    Result result =
        Receiver.train(PILOTS, "receiver.algorithm=" + Inverse.class.getName())
            .recover(Matrix.of(new double[][] {{-6}, {0}}, new double[][] {{3}, {0}}));
    assertThat(result.signal().real(0, 0)).isCloseTo(1, within(1e-6));
    assertThat(result.signal().imaginary(0, 0)).isCloseTo(2, within(1e-6));
    assertThat(result.detected(0)).containsExactly(0);
  }

  @ParameterizedTest
  @CsvSource({
    "DetectorClassesTest, does not implement",
    "DetectorClassesTest.Absent, no class on the class path",
    "DetectorClassesTest.Hidden, must be a public class",
    "DetectorClassesTest.Throws, failed at DetectorClassesTest.java:",
    "DetectorClassesTest.TooFew, 1 scores for 2 devices",
    "DetectorClassesTest.Negative, that of device 1 is -1.0",
  })
  void aFaultyDetectorIsNamedWithItsFault(String name, String fault) {
    assertThatThrownBy(
            () ->
                Receiver.train(
                    PILOTS, "receiver.algorithm=dev.grantfree.receiver.external." + name))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("DetectorClassesTest", fault);
  }
}

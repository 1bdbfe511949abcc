package dev.grantfree.receiver.amp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.Oracle;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.Arrays;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmpTest {
  private static final int DEVICES = 1200;
  private static final int PILOT_LENGTH = 320;
  private static final int SLOTS = 40;
  private static final double FALSE_ALARM = 0.01;

  // Widens fifteen 95% intervals so that they hold together at 95% (Bonferroni).
  private static final double WIDENING = 1.5;

  @ParameterizedTest
  @CsvSource({
    "false,1,60,4,20",
    "true,2,120,20,1",
    "true,2,120,20,20",
    "true,4,120,60,3",
    "true,4,120,60,20"
  })
  void errorMissesAndFalseAlarmsAgreeWithStateEvolution(
      boolean complex, int antennas, int count, double noise, int iterations) {
    Conditions conditions = new Conditions((double) count / DEVICES, 1, noise);
    StateEvolution theory =
        new StateEvolution(
            DEVICES, PILOT_LENGTH, antennas * (complex ? 2 : 1), conditions, iterations);
    double threshold = theory.threshold(FALSE_ALARM);
    Ratio errors = Ratio.EMPTY;
    Ratio misses = Ratio.EMPTY;
    Ratio alarms = Ratio.EMPTY;

    for (int seed = 0; seed < SLOTS; seed++) {
      TestCell cell = TestCell.of(DEVICES, PILOT_LENGTH, antennas, complex, seed);
      Rng rng = Rng.of(seed, "slot");
      int[] senders =
          Arrays.stream(new PermutationSampler(rng, DEVICES, count).sample()).sorted().toArray();
      Transmission slot =
          SlotGenerator.transmit(cell.uplink(), senders, conditions, 0, rng.nextLong());
      Decision decision =
          cell.recover(
              new Amp(cell.with(conditions).belief(KernelKind.DIRECT), iterations, false),
              slot.observation());
      double found =
          (double) Arrays.stream(senders).filter(j -> decision.scores()[j] > threshold).count();
      errors = errors.plus(slot.signal().squaredError(decision.signal()), slot.signal().energy());
      misses = misses.plus(count - found, count);
      decision.detect(threshold);
      alarms = alarms.plus(decision.detected().length - found, DEVICES - count);
    }

    assertCovers(errors.positive(), theory.nmse());
    assertCovers(misses.rate(), theory.missed(threshold));
    assertCovers(alarms.rate(), FALSE_ALARM);
  }

  @Test
  void tenIterationsComeCloseToTheOracleInTheDefaultCell() {
    ReceiverBelief belief = TestCell.of(1024, 512, 1, false, 1).belief(KernelKind.GRAM);

    Validation amp = Slots.validate(new Amp(belief, 10, false), belief, 0.001, 300);
    Validation oracle = Slots.validate(new Oracle(belief), belief, 0.001, 300);

    assertThat(amp.nmseDb()).isLessThan(-45.7);
    assertThat(oracle.nmseDb()).isBetween(-47.0, -46.2);
  }

  @Test
  void staysStableWithShortPilotsAndGainsThirtyDecibelsApart() {
    float[] gains = new float[400];
    for (int device = 0; device < gains.length; device++) {
      gains[device] = (float) Math.pow(10, 3 * Math.pow((double) device / gains.length, 4));
    }
    TrueUplink uplink =
        TestCell.uplink(Matrix.gaussian(40, gains.length, true, 1, Rng.of(1, "pilots")), 8, gains);
    ReceiverBelief belief =
        new TestCell(uplink, new Conditions(0.04, 1, 0.1), 1).belief(KernelKind.GRAM);

    Validation amp = Slots.validate(new Amp(belief, 60, false), belief, 0.001, 40);

    assertThat(amp.missed()).isLessThan(0.01);
    assertThat(amp.nmseDb()).isLessThan(-25);
  }

  private static void assertCovers(Interval measured, double predicted) {
    assertThat(predicted - measured.value())
        .isBetween(
            WIDENING * (measured.low() - measured.value()),
            WIDENING * (measured.high() - measured.value()));
    assertThat(measured.high() / measured.low())
        .as("an interval narrow enough to tell")
        .isLessThan(1.4);
  }
}

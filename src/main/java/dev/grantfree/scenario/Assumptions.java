package dev.grantfree.scenario;

import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.GaussianFading;
import dev.grantfree.radio.Impairments;
import dev.grantfree.radio.Interference;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import java.util.OptionalDouble;

/**
 * The {@code receiver.assume} block: where the receiver's first belief departs from the true cell.
 *
 * @param activity empty for the true one, as is {@code noiseVariance}
 */
public record Assumptions(
    OptionalDouble activity, OptionalDouble noiseVariance, Gains gains, Channel channel) {
  /** Which statistics of the channel the receiver is told. */
  public enum Channel {
    /** All but the impairments. */
    AUTO,
    KNOWN,
    /** None: it takes the fading to be flat and Gaussian, and the cell to be alone. */
    IDEAL
  }

  /** Whether the receiver is told each device's large-scale gain, or only the mean of all. */
  public enum Gains {
    KNOWN,
    UNKNOWN
  }

  static Assumptions read(Section assume, CellSettings cell) {
    if (cell.deployment().accessPoints() > 1
        && assume.choice("gains", Gains.class) == Gains.UNKNOWN) {
      throw assume.problem(
          "gains",
          "is unknown, but joint detection needs each device's gain at each access point, and the trainer cannot learn those");
    }
    return new Assumptions(
        assume.optionalNumber("activity", 0, 1),
        assume.optionalNumber("noise-variance", 0, ScheduledChange.MAX_POWER),
        assume.choice("gains", Gains.class),
        assume.choice("channel", Channel.class));
  }

  /** The receiver learns statistics at most, never a device's own offset or a neighbour's pilot. */
  Propagation applyTo(Propagation truth) {
    if (channel == Channel.IDEAL) {
      return new Propagation(
          new GaussianFading(truth.fading().complex()),
          truth.grid(),
          Impairments.NONE,
          Interference.NONE);
    }
    Interference neighbours = truth.interference();
    return new Propagation(
        truth.fading(),
        truth.grid(),
        channel == Channel.KNOWN ? truth.impairments().redrawn() : Impairments.NONE,
        neighbours.exists()
            ? new Interference(neighbours.gains(), Rng.split(neighbours.seed(), "believed"))
            : Interference.NONE);
  }

  Conditions applyTo(Conditions truth) {
    return truth.with(
        activity.orElse(truth.activity()),
        truth.signalPower(),
        noiseVariance.orElse(truth.noiseVariance()));
  }

  LargeScaleGains applyTo(LargeScaleGains truth) {
    return gains == Gains.KNOWN
        ? truth
        : LargeScaleGains.equal(truth.overall().length, (float) truth.mean());
  }
}

package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * The {@code receiver.assume} block: where the receiver's first belief departs from the true cell.
 *
 * @param activity empty for the true one, as is {@code noiseVariance}
 */
public record Assumptions(OptionalDouble activity, OptionalDouble noiseVariance, Gains gains) {
  /** Whether the receiver is told each device's large-scale gain, or only the mean of all. */
  public enum Gains {
    KNOWN,
    UNKNOWN
  }

  static Assumptions read(Section assume, CellSettings cell) {
    if (cell.channel().accessPoints() > 1 && assume.choice("gains", Gains.class) == Gains.UNKNOWN) {
      throw assume.problem(
          "gains",
          "is unknown, but joint detection needs each device's gain at each access point, and the trainer cannot learn those");
    }
    return new Assumptions(
        assume.optionalNumber("activity", 0, 1),
        assume.optionalNumber("noise-variance", 0, ScheduledChange.MAX_POWER),
        assume.choice("gains", Gains.class));
  }

  Conditions applyTo(Conditions truth) {
    return truth.with(
        activity.orElse(truth.activity()),
        truth.signalPower(),
        noiseVariance.orElse(truth.noiseVariance()));
  }

  Kernel applyTo(Kernel truth) {
    if (gains == Gains.KNOWN) {
      return truth;
    }
    Uplink uplink = truth.uplink();
    float[] alike = new float[uplink.devices()];
    Arrays.fill(alike, (float) uplink.meanGain());
    return truth.believing(alike, uplink.busyness());
  }
}

package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.CoarseAdjoint;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;
import org.jspecify.annotations.Nullable;

/** r = y − Ax and Aᴴr for one observation, by whichever product is the cheapest. */
public final class Residuals {

  private final ReceiverBelief belief;
  private final @Nullable Operand gram;
  private final Multiplier multiplier;
  private final int planes;
  private final float[] observed;
  private final float[] matched;
  private final float[] scratch;
  private double observedEnergy;
  private long workBefore;
  private boolean exact;

  public Residuals(ReceiverBelief belief) {
    this(belief, new Multiplier());
  }

  public Residuals(ReceiverBelief belief, Multiplier multiplier) {
    this.multiplier = multiplier;
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.gram = belief.operators().gram().orElse(null);
    this.planes = dimensions.planes();
    this.observed = new float[planes * dimensions.pilotLength()];
    this.scratch = new float[observed.length];
    this.matched = new float[planes * dimensions.columns()];
  }

  /** Starts an observation y. */
  public void load(Matrix observation) {
    workBefore = multiplier.multiplyAdds();
    System.arraycopy(observation.data(), 0, observed, 0, observed.length);
    observedEnergy = energy(observed);
    CoarseAdjoint coarse = belief.operators().exact().coarse();
    exact = coarse == null;
    if (coarse == null) {
      multiplier.multiply(belief.operators().adjoint(), observed, 0, planes, matched, 0);
    } else {
      multiplier.count(coarse.multiply(observed, 0, matched, 0));
    }
  }

  /** Starts an observation y, and writes r and Aᴴr for x = 0. */
  public void load(Matrix observation, float[] residual, float[] correlation) {
    load(observation);
    System.arraycopy(observed, 0, residual, 0, observed.length);
    System.arraycopy(matched, 0, correlation, 0, matched.length);
  }

  /** Writes Aᴴr. */
  public void correlate(SparseRows signal, float[] out) {
    if (signal.size() == 0) {
      System.arraycopy(matched, 0, out, 0, matched.length);
      return;
    }
    if (!gramPays(signal)) {
      residual(signal, scratch);
    }
    correlate(signal, scratch, out);
  }

  private boolean gramPays(SparseRows signal) {
    return gram != null && signal.size() < belief.dimensions().pilotLength();
  }

  public double observedEnergy() {
    return observedEnergy;
  }

  /** Writes r, and returns ‖r‖². */
  public double residual(SparseRows signal, float[] out) {
    double energy = multiplier.residual(observed, belief.operators().forward(), signal, out);
    if (!exact && energy < CoarseAdjoint.LEAST_RESIDUAL_SHARE * observedEnergy) {
      multiplier.multiply(belief.operators().adjoint(), observed, 0, planes, matched, 0);
      exact = true;
    }
    return energy;
  }

  /** Writes Aᴴr, given {@code signal} and its {@code residual}. */
  public void correlate(SparseRows signal, float[] residual, float[] out) {
    if (gram != null && gramPays(signal)) {
      System.arraycopy(matched, 0, out, 0, matched.length);
      multiplier.addProduct(-1, gram, signal, out, 0);
    } else {
      multiplier.multiply(belief.operators().adjoint(), residual, 0, planes, out, 0);
    }
  }

  /** The variance of one real number of a residual with this energy; never zero. */
  public double variance(double energy) {
    return Math.max(
        Math.max(energy, NumericLimits.ROUNDING_NOISE * observedEnergy)
            / belief.dimensions().pilotLength()
            / belief.realDimensions(),
        Float.MIN_NORMAL);
  }

  public Multiplier multiplier() {
    return multiplier;
  }

  /** The multiply-adds since {@link #load} began. */
  public long work() {
    return multiplier.multiplyAdds() - workBefore;
  }

  public static double energy(float[] values) {
    return Floats.dot(values, 0, values, 0, values.length);
  }

  /** {@code out = a · source + b · out}. */
  public static void blend(double a, float[] source, double b, float[] out) {
    Floats.scale((float) b, out, 0, out, 0, out.length);
    Floats.addScaled((float) a, source, 0, out, 0, out.length);
  }
}

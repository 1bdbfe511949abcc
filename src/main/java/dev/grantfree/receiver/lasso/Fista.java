package dev.grantfree.receiver.lasso;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.estimation.Compressed;
import dev.grantfree.receiver.estimation.Decoupled;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Tuning;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.StartingModels;
import dev.grantfree.receiver.unfolded.layers.Refitted;
import dev.grantfree.receiver.unfolded.layers.SoftThreshold;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * FISTA (Beck and Teboulle) on the row-wise LASSO, ½‖y − Ax‖² + τ Σ‖xⱼ‖.
 *
 * <p>Three usual refinements make it several times as fast as with η = 1/λmax and a fixed τ. The
 * step is found by backtracking, as sparse steps may be far longer. τ follows the residual's norm
 * downwards, which is continuation with no need to know the noise. And momentum starts anew when it
 * points uphill (O'Donoghue and Candès).
 */
public final class Fista implements Recovery {
  public static final DetectorFactory FACTORY =
      new Baseline(
          "fista",
          Set.of(DetectorFactory.LAYERS, DetectorFactory.REFIT, DetectorFactory.KERNEL),
          List.of(25, 100, 400),
          Fista::tuned);

  // The penalty is tried at these multiples of the threshold that training starts from.
  private static final double[] PENALTIES = {0.75, 0.88, 1, 1.12, 1.3};

  private static final double STEP_GROWTH = 1.1;
  private static final double STEP_CUT = 0.6;

  // A step this small against the residual changes nothing that can be measured.
  private static final double SETTLED = 1e-5;

  /** An x, with its r = y − Ax and g = Aᴴr. All three are linear in each other. */
  private record Point(SparseRows signal, float[] residual, float[] correlation) {
    Point(Uplink uplink) {
      this(
          new SparseRows(uplink.planes(), 0),
          new float[uplink.planes() * uplink.pilotLength()],
          new float[uplink.planes() * uplink.columns()]);
    }
  }

  private final int devices;
  private final int iterations;
  private final double penalty;
  private final double firstStep;
  private final double safeStep;
  private final Residuals residuals;
  private final Decoupled decoupled;
  private final float[] stepped;
  private final SoftThreshold softThreshold;
  private final float[] image;
  private Point previous;
  private Point current;
  private Point next;

  /** Solves with τ = {@code penalty} × the smallest ‖r‖ so far. */
  public Fista(Kernel kernel, int iterations, double penalty) {
    Uplink uplink = kernel.uplink();
    this.devices = uplink.columns();
    int planes = uplink.planes();
    this.iterations = iterations;
    this.penalty = penalty;
    this.firstStep = 1 / kernel.meanPilotEnergy();
    this.safeStep = 1 / kernel.largestEigenvalue();
    this.residuals = new Residuals(kernel);
    this.decoupled = new Decoupled(kernel);
    this.stepped = new float[planes * devices];
    this.softThreshold = new SoftThreshold(devices, planes);
    this.image = new float[planes * uplink.pilotLength()];
    this.previous = new Point(uplink);
    this.current = new Point(uplink);
    this.next = new Point(uplink);
  }

  private static Supplier<Recovery> tuned(Configuration asked, Preparation setting) {
    double usual = StartingModels.forTraining(setting.kernel(), Schedule.exact(1)).lambda()[0];
    return Tuning.best(
        setting,
        multiple ->
            Compressed.of(
                setting.kernel(),
                kernel ->
                    Refitted.of(
                        new Fista(kernel, asked.layers(), multiple * usual),
                        kernel,
                        asked.refitRounds())),
        PENALTIES);
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    residuals.load(observation, current.residual(), current.correlation());
    current.signal().resize(0);
    double energy = residuals.observedEnergy();
    double leastEnergy = energy;
    double step = firstStep;
    int sinceRestart = 0;
    for (int iteration = 0; iteration < iterations && Double.isFinite(energy); iteration++) {
      float momentum = sinceRestart / (sinceRestart + 3f);
      step = backtrack(momentum, STEP_GROWTH * step, penalty * Math.sqrt(leastEnergy));
      // What backtracking left in "stepped" is the move from the extrapolated point.
      double along =
          next.signal().dot(stepped, 0, devices) - current.signal().dot(stepped, 0, devices);
      sinceRestart = along < 0 ? 0 : sinceRestart + 1;
      residuals.correlate(next.signal(), next.residual(), next.correlation());
      rotate();
      energy = Residuals.energy(current.residual());
      leastEnergy = Math.min(leastEnergy, energy);
      if (Residuals.energy(stepped) / step <= SETTLED * energy) {
        break;
      }
    }
    decoupled.scoreFit(
        current.signal(), current.correlation(), residuals.variance(energy), estimate.scores());
    current.signal().writeTo(estimate.signal());
    estimate.finish(Status.RECOVERED, energy, residuals.work());
  }

  /** Sets the next signal and residual by the longest step whose move d has η‖Ad‖² ≤ ‖d‖². */
  private double backtrack(float momentum, double longest, double tau) {
    for (double step = longest; ; step *= STEP_CUT) {
      extrapolate((float) step, current.correlation(), previous.correlation(), momentum, stepped);
      addExtrapolatedSignal(1, momentum);
      softThreshold.apply(stepped, (float) (step * tau), next.signal());
      residuals.residual(next.signal(), next.residual());

      Arrays.fill(stepped, 0);
      next.signal().addTo(1, stepped, 0, devices);
      addExtrapolatedSignal(-1, momentum);
      extrapolate(1, current.residual(), previous.residual(), momentum, image);
      Floats.addScaled(-1, next.residual(), 0, image, 0, image.length);
      if (!(step > safeStep) || step * Residuals.energy(image) <= Residuals.energy(stepped)) {
        return step;
      }
    }
  }

  private static void extrapolate(
      float factor, float[] now, float[] before, float momentum, float[] out) {
    Floats.scale(factor * (1 + momentum), now, 0, out, 0, out.length);
    if (momentum > 0) {
      Floats.addScaled(-factor * momentum, before, 0, out, 0, out.length);
    }
  }

  private void addExtrapolatedSignal(float factor, float momentum) {
    current.signal().addTo(factor * (1 + momentum), stepped, 0, devices);
    if (momentum > 0) {
      previous.signal().addTo(-factor * momentum, stepped, 0, devices);
    }
  }

  private void rotate() {
    Point spare = previous;
    previous = current;
    current = next;
    next = spare;
  }
}

package dev.grantfree.receiver.lasso;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.BaselineConfiguration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.DecoupledEstimate;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Tuning;
import dev.grantfree.receiver.unfolded.layers.RefittedRecovery;
import dev.grantfree.receiver.unfolded.layers.SoftThreshold;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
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
  public static final Baseline FACTORY =
      Baseline.of(
          "fista",
          Set.of(DetectorFactory.LAYERS, DetectorFactory.REFIT, DetectorFactory.KERNEL),
          List.of(3, 6, 12, 25, 100, 400),
          Fista::tuned,
          Prior.ACTIVITY);

  // The penalty is tried at these multiples of the threshold that training starts from.
  private static final double[] PENALTIES = {0.75, 0.88, 1, 1.12, 1.3};

  private static final double STEP_GROWTH = 1.1;
  private static final double STEP_CUT = 0.6;

  // Iterations stop at a step this small relative to the residual.
  private static final double SETTLED = 1e-5;

  /** An x, with its r = y − Ax and g = Aᴴr. All three are linear in each other. */
  private record Estimate(SparseRows signal, float[] residual, float[] correlation) {
    Estimate(Dimensions dimensions) {
      this(
          new SparseRows(dimensions.planes(), 0),
          new float[dimensions.planes() * dimensions.pilotLength()],
          new float[dimensions.planes() * dimensions.columns()]);
    }
  }

  private final int devices;
  private final int iterations;
  private final double penalty;
  private final double firstStep;
  private final double safeStep;
  private final Residuals residuals;
  private final DecoupledEstimate decoupled;
  private final float[] stepped;
  private final SoftThreshold softThreshold;
  private final float[] image;
  private Estimate previous;
  private Estimate current;
  private Estimate next;

  /** Solves with τ = {@code penalty} × the smallest ‖r‖ so far. */
  public Fista(ReceiverBelief belief, int iterations, double penalty) {
    Dimensions dimensions = belief.dimensions();
    this.devices = dimensions.columns();
    int planes = dimensions.planes();
    this.iterations = iterations;
    this.penalty = penalty;
    this.firstStep = 1 / belief.operators().meanPilotEnergy();
    this.safeStep = 1 / belief.operators().largestEigenvalue();
    this.residuals = new Residuals(belief);
    this.decoupled = new DecoupledEstimate(belief);
    this.stepped = new float[planes * devices];
    this.softThreshold = new SoftThreshold(devices, planes);
    this.image = new float[planes * dimensions.pilotLength()];
    this.previous = new Estimate(dimensions);
    this.current = new Estimate(dimensions);
    this.next = new Estimate(dimensions);
  }

  private static Supplier<Recovery> tuned(
      BaselineConfiguration asked, ReceiverBelief belief, Progress progress) {
    double usual = StartingModels.forTraining(belief, Schedule.exact(1)).lambda()[0];
    return Tuning.best(
        belief,
        progress,
        multiple ->
            CompressedRecovery.of(
                belief,
                own ->
                    RefittedRecovery.of(
                        new Fista(own, asked.iterations(), multiple * usual),
                        own,
                        asked.refitRounds())),
        PENALTIES);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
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
        current.signal(), current.correlation(), residuals.variance(energy), decision);
    current.signal().writeTo(decision.signal());
    decision.finish(Status.RECOVERED, energy, residuals.work());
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
    Estimate spare = previous;
    previous = current;
    current = next;
    next = spare;
  }
}

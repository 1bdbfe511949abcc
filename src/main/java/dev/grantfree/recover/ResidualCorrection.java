package dev.grantfree.recover;

import dev.grantfree.recover.Solver.Input;
import dev.grantfree.recover.fitting.Fit;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.recover.fitting.SignalRows;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes the fit of a noiseless observation from single to nearly double precision. Its residual,
 * worked out in doubles, is itself the noiseless observation of a sparse error, which a further
 * recovery finds. That also brings out devices too weak to show beside the others in floats.
 */
final class ResidualCorrection {
  private static final int PASSES = 3;

  /** The share of the energy that a fit, or a correction, may leave if there is no noise. */
  private static final double CLEAN = 1e-4;

  /** With less than this share left, a fit is finished. */
  private static final double FINISHED = 1e-20;

  /** A device must add this multiple of the residual's energy to Y to count as a sender. */
  private static final double SIGNIFICANT = 10;

  private ResidualCorrection() {}

  /** Recovers a batch, and corrects the fits that allow it. */
  static List<Fit> solve(Solver solver, List<Input> inputs) {
    SignalModel model = solver.model();
    List<Fit> fits = new ArrayList<>(solver.solve(inputs));
    List<Integer> open =
        IntStream.range(0, fits.size()).filter(i -> isClean(fits.get(i), model)).boxed().toList();
    for (int pass = 0; pass < PASSES && !open.isEmpty(); pass++) {
      open = correct(solver, inputs, fits, open);
    }
    return fits.stream().map(fit -> fit.exact(model) ? pruned(fit, model) : fit).toList();
  }

  /** Corrects the open fits in place, and returns those worth another pass. */
  private static List<Integer> correct(
      Solver solver, List<Input> inputs, List<Fit> fits, List<Integer> open) {
    SignalModel model = solver.model();
    List<Fit> corrections =
        solver.solve(
            open.stream()
                .map(i -> model.residual(inputs.get(i).observation(), fits.get(i).signal()))
                .map(residual -> new Input(residual, new int[0]))
                .toList());
    List<Integer> stillOpen = new ArrayList<>();
    for (int k = 0; k < open.size(); k++) {
      Fit fit = fits.get(open.get(k));
      Fit correction = corrections.get(k);
      Fit sum =
          fit.with(fit.signal().plus(correction.signal()), fit.detected(), correction.residual());
      if (isClean(correction, model) && sum.determined(model)) {
        fits.set(open.get(k), sum);
        if (sum.residual() > FINISHED * sum.energy()) {
          stillOpen.add(open.get(k));
        }
      }
    }
    return stillOpen;
  }

  private static boolean isClean(Fit fit, SignalModel model) {
    return fit.residual() < CLEAN * fit.energy() && fit.determined(model);
  }

  /** With no noise there is no doubt who sent, and no false alarm need be allowed. */
  private static Fit pruned(Fit fit, SignalModel model) {
    SignalRows all = fit.signal();
    double rounding = Math.max(fit.residual(), Fit.DOUBLE_ROUNDING * fit.energy());
    double least = SIGNIFICANT * rounding / model.pilotLength();
    SignalRows signal =
        all.filter(k -> all.energy(k) * Math.pow(model.columnSize(all.devices()[k]), 2) > least);
    return fit.with(signal, signal.devices(), fit.residual());
  }
}

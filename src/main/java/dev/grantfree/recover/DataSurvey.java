package dev.grantfree.recover;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.PhaseTransition;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.recover.fitting.Fit;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * What trial recoveries of a few observations show: the sparsity, scale and noise of the data, and
 * the scalings of A with which learned layers do best.
 *
 * @param conditions of the user's Y, with unit-power pilots
 * @param systems the best first; whitened ones are tried only where the columns are much alike
 */
record DataSurvey(Conditions conditions, List<ScaledSystem> systems) {
  private static final int SAMPLE = 48;
  private static final Configuration TRIAL = IstaConfiguration.learned(Schedule.exact(16), 10);
  private static final double TRIAL_NOISE = 1e-3;

  /** From nearly noiseless data to very noisy. */
  private static final double[] RIDGES = {1e-6, 1e-3, 0.3};

  private record TrialFits(ScaledSystem system, List<Fit> fits) {
    double descriptionLength() {
      return fits.stream().mapToDouble(fit -> fit.descriptionLength(system.model())).sum();
    }
  }

  static DataSurvey of(ScaledSystem normalised, Batches batches, Scenario scenario) {
    SignalModel model = normalised.model();
    List<Integer> sample = sample(batches);
    double activity = recoverableActivity(model) / 2;
    Conditions guess = new Conditions(activity, 1, TRIAL_NOISE * activity * model.devices());
    if (sample.isEmpty()) {
      return new DataSurvey(guess, List.of(normalised));
    }
    List<TrialFits> trials = new ArrayList<>();
    for (ScaledSystem system : systems(normalised, scenario)) {
      Solver solver =
          new Solver(
              system,
              system.toUser(guess),
              scenario,
              Solver.of(Scenario.of().receiverBuilder(), TRIAL));
      trials.add(new TrialFits(system, batches.solve(sample, solver::solve)));
    }
    trials.sort(Comparator.comparingDouble(TrialFits::descriptionLength));
    return new DataSurvey(
        conditionsOf(model, trials.get(0).fits), trials.stream().map(TrialFits::system).toList());
  }

  /** The conditions that fits of non-zero observations show. Medians ignore the odd failure. */
  private static Conditions conditionsOf(SignalModel model, List<Fit> fits) {
    double senders = fits.stream().mapToInt(fit -> fit.senders(model)).average().orElse(0);
    double noise = median(fits.stream().mapToDouble(fit -> fit.noiseVariance(model)));
    double power =
        median(fits.stream().mapToDouble(fit -> fit.senderPower(model)).filter(value -> value > 0));
    return new Conditions(
        Math.max(senders, 1) / model.devices(), Double.isNaN(power) ? noise : power, noise);
  }

  /** The highest activity that shrinking can still resolve. */
  static double recoverableActivity(SignalModel model) {
    return PhaseTransition.senders(model.devices(), model.pilotLength(), model.planes())
        / model.devices();
  }

  private static List<ScaledSystem> systems(ScaledSystem normalised, Scenario scenario) {
    List<ScaledSystem> systems = new ArrayList<>(List.of(normalised));
    if (normalised.correlated() && Whitener.affordable(normalised.model())) {
      for (double ridge : RIDGES) {
        systems.add(ScaledSystem.whitened(normalised.model(), scenario, ridge));
      }
    }
    return systems;
  }

  private static List<Integer> sample(Batches batches) {
    List<Integer> nonZero =
        batches.all().stream().filter(i -> SignalModel.energy(batches.observation(i)) > 0).toList();
    int size = Math.min(SAMPLE, nonZero.size());
    return IntStream.range(0, size)
        .mapToObj(i -> nonZero.get((int) ((long) i * nonZero.size() / size)))
        .toList();
  }

  private static double median(DoubleStream values) {
    return new Median().evaluate(values.toArray());
  }
}

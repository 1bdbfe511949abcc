package dev.grantfree.receiver.external;

import com.fasterxml.jackson.databind.JsonNode;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.receiver.EffectiveNoise;
import dev.grantfree.receiver.ReceiverBelief;
import java.lang.ref.Cleaner;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The messages of a script that detects. A request with a text, A, the gains and the channel's
 * modes loads the cell. One with Y, and with the slot's number and whether a sequence begins, is
 * answered by the scores, perhaps X, and perhaps the field "work". Thread-safe.
 */
final class ScriptDetector implements OwnDetector {
  /** An imaginary part up to this share of the largest score is rounding, even in 32 bits. */
  private static final double ROUNDING = 1e-5;

  private static final Cleaner CLEANER = Cleaner.create();

  private final OwnSettings settings;
  private final ScriptProcesses processes;

  ScriptDetector(Script script, OwnSettings settings, ReceiverBelief belief, Matrix pilots) {
    this.settings = settings;
    this.processes =
        new ScriptProcesses(script, settings, () -> load(script, settings, belief, pilots));
    if (belief.traffic().stateful()) {
      CLEANER.register(this, processes.keep());
    }
  }

  @Override
  public DetectorOutput detect(Matrix observation, long slot, boolean first) {
    NumericArray place =
        new NumericArray(
            "slot", new int[] {2}, new double[] {(double) slot, first ? 1 : 0}, new double[0]);
    ScriptMessage reply =
        processes.ask(new ScriptMessage("", List.of(NumericArray.of("Y", observation), place)));
    return new DetectorOutput(
        scores(reply.arrays().get(0)),
        reply.arrays().stream()
            .skip(1)
            .findFirst()
            .map(
                x -> new NumericArray("its X", x.shape(), x.real(), x.imaginary()).requireFinite()),
        work(reply.fields().path("work")));
  }

  private OptionalLong work(JsonNode stated) {
    if (stated.isMissingNode()) {
      return settings.work().stream().mapToLong(Math::round).findFirst();
    }
    double work = stated.asDouble(Double.NaN);
    if (!(work >= 0 && work <= OwnSettings.MOST_WORK)) {
      throw new BadInputException(
          "its cell.work is " + stated.asText() + ", but must be from 0 to 1e15 multiply-adds");
    }
    return OptionalLong.of(Math.round(work));
  }

  private static ScriptMessage load(
      Script script, OwnSettings settings, ReceiverBelief belief, Matrix pilots) {
    int columns = belief.dimensions().columns();
    NumericArray gains = NumericArray.zeros("gains", false, columns, belief.dimensions().points());
    Arrays.setAll(gains.real(), i -> belief.power(i % columns, i / columns));
    EffectiveNoise noise = belief.noise();
    Matrix modes = noise.modes().overPilot(pilots.rows(), noise.modes().count());
    Map<String, Object> fields =
        Map.of(
            "activity",
            belief.conditions().activity(),
            "noise_variance",
            noise.withAllModes(),
            "access_points",
            belief.dimensions().points(),
            "max_delay",
            belief.layout().delays() - 1,
            "stateful",
            belief.traffic().stateful(),
            "options",
            settings.options());
    return ScriptMessage.loading(
        script,
        fields,
        List.of(NumericArray.of("A", pilots), gains, NumericArray.of("modes", modes)));
  }

  private static double[] scores(NumericArray given) {
    double largest =
        Arrays.stream(given.real()).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    boolean complex =
        Arrays.stream(given.imaginary()).anyMatch(part -> Math.abs(part) > ROUNDING * largest);
    if (complex || Math.min(given.length(0), given.length(1)) > 1) {
      throw new BadInputException(
          "its scores are "
              + (complex ? "complex" : NumericArray.describe(given.shape()))
              + ", but must be one real number for each device");
    }
    double[] scores = given.real();
    for (int device = 0; device < scores.length; device++) {
      if (Double.isNaN(scores[device])) {
        throw new BadInputException(
            "its score of device " + (device + 1) + " (counted from 1) is NaN");
      }
    }
    return scores;
  }
}

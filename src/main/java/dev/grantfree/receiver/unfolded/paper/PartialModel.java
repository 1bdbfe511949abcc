package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.receiver.unfolded.training.Adam;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A model in training. Between two stages it can be stored, and taken up again.
 *
 * @param parameters η and λ of the first layer, then of the second, and so on
 */
public record PartialModel(double[] parameters) {
  public static final PartialModel WITHOUT_LAYERS = new PartialModel(new double[0]);

  /** The layers that there are so far, on {@code schedule}. */
  public Model model(Schedule schedule) {
    return new Model(
        schedule.withLayers(parameters.length / 2),
        ThresholdRule.FIXED,
        0,
        everyOther(0),
        everyOther(1));
  }

  PartialModel withNewLayer(double initialValue) {
    double[] longer = Arrays.copyOf(parameters, parameters.length + 2);
    Arrays.fill(longer, parameters.length, longer.length, initialValue);
    return new PartialModel(longer);
  }

  void descend(double[] gradient, Adam adam, double rate) {
    // One batch that overflows would leave NaN in every parameter for good.
    if (Arrays.stream(gradient).allMatch(Double::isFinite)) {
      adam.step(parameters, gradient, rate);
    }
  }

  private double[] everyOther(int first) {
    return IntStream.range(0, parameters.length / 2)
        .mapToDouble(t -> parameters[2 * t + first])
        .toArray();
  }
}

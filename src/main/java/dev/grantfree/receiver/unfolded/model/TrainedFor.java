package dev.grantfree.receiver.unfolded.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.grantfree.core.Text;
import dev.grantfree.io.JsonFields;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Optional;

/**
 * The pilots, at unit mean power, and the conditions that a model was trained for. A model carries
 * over to other pilots of the same shape, unless their columns are so much more correlated or
 * uneven that its steps would diverge.
 *
 * @param largestEigenvalue λmax(AᴴA), which grows with such correlation
 */
public record TrainedFor(
    int devices,
    int pilotLength,
    int antennas,
    boolean complex,
    double largestEigenvalue,
    Conditions conditions) {
  private static final double EIGENVALUE_MARGIN = 2;

  public static TrainedFor of(ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    return new TrainedFor(
        dimensions.withRank(1).columns(),
        dimensions.pilotLength(),
        dimensions.antennas(),
        dimensions.complex(),
        belief.operators().largestEigenvalue(),
        belief.conditions());
  }

  static TrainedFor read(JsonFields fields) {
    return new TrainedFor(
        fields.integer("devices", 1, Integer.MAX_VALUE),
        fields.integer("pilot_length", 1, Integer.MAX_VALUE),
        fields.integer("antennas", 1, Integer.MAX_VALUE),
        fields.flag("complex"),
        fields.size("largest_eigenvalue"),
        new Conditions(
            fields.size("activity"), fields.size("signal_power"), fields.size("noise_variance")));
  }

  void writeTo(ObjectNode node) {
    node.put("devices", devices)
        .put("pilot_length", pilotLength)
        .put("antennas", antennas)
        .put("complex", complex)
        .put("largest_eigenvalue", largestEigenvalue)
        .put("activity", conditions.activity())
        .put("signal_power", conditions.signalPower())
        .put("noise_variance", conditions.noiseVariance());
  }

  /** Why the model does not fit {@code belief}, if it does not. */
  Optional<String> misfit(ReceiverBelief belief) {
    TrainedFor actual = of(belief);
    if (!shape().equals(actual.shape())) {
      return Optional.of("trained for " + shape() + ", but this is " + actual.shape());
    }
    double ratio = actual.largestEigenvalue / largestEigenvalue;
    return ratio <= EIGENVALUE_MARGIN
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "trained for another kind of matrix: this one's largest eigenvalue is %.1f times"
                    + " as large, so its columns are more alike or uneven",
                ratio));
  }

  private String shape() {
    return Text.format(
        "a %s %d x %d matrix with %d antenna%s",
        complex ? "complex" : "real", pilotLength, devices, antennas, antennas == 1 ? "" : "s");
  }
}

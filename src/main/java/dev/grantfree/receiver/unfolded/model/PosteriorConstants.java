package dev.grantfree.receiver.unfolded.model;

import java.util.Arrays;
import java.util.Objects;

/**
 * What posterior layers have beside a {@link Model}'s η and λ; {@code ActivityPosterior} gives the
 * formula.
 *
 * @param whitened whether the layers cancel interference by whitening, or else as AMP does
 */
public record PosteriorConstants(boolean whitened, double[] weight, double[] offset) {
  PosteriorConstants firstLayers(int layers) {
    return new PosteriorConstants(
        whitened, Arrays.copyOf(weight, layers), Arrays.copyOf(offset, layers));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PosteriorConstants constants
        && whitened == constants.whitened
        && Arrays.equals(weight, constants.weight)
        && Arrays.equals(offset, constants.offset);
  }

  @Override
  public int hashCode() {
    return Objects.hash(whitened, Arrays.hashCode(weight), Arrays.hashCode(offset));
  }
}

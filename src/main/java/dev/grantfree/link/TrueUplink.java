package dev.grantfree.link;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import dev.grantfree.radio.Uplink;

/**
 * The radio link as it really is. It is declared above the {@code receiver} package, so that no
 * detector can refer to it.
 */
public record TrueUplink(
    Dictionary pilots,
    Dimensions dimensions,
    LargeScaleGains gains,
    Propagation propagation,
    long fadingSeed)
    implements Uplink {

  /** All cells of a run have the same pilots and positions, but each its own fading. */
  public TrueUplink inCell(int cell) {
    return new TrueUplink(
        pilots, dimensions, gains, propagation, Rng.split(fadingSeed, "cell", cell));
  }
}

package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;

/**
 * What a sender transmits after its pilot, through the same channel and with the same power per
 * chip.
 *
 * @param spreading chips per symbol
 * @param seed of the devices' signatures
 */
public record DataFormat(
    int symbols,
    int payloadBits,
    int spreading,
    Decoding decoding,
    Combining combining,
    long seed) {
  /** What a receiver does with a transmission that it cannot decode. */
  public enum Combining {
    OFF,
    /** Keeps it, and combines it with later ones of the same packet. */
    CHASE
  }

  /** How a payload is protected. */
  public enum Decoding {
    /** By the best code of its length. */
    FINITE_BLOCKLENGTH,
    /** Not at all: Gray QPSK, in which one wrong bit loses the packet. */
    UNCODED
  }

  /**
   * Writes the data's effective channel for row {@code k}: the device's signature ⊗ that row. A
   * signature is random QPSK chips, or ±1 if the channel is real.
   *
   * @param out takes {@code spreading} times the row's floats, from {@code to} on
   */
  public void spread(SparseRows rows, int k, Dimensions dimensions, float[] out, int to) {
    int device = dimensions.layout().deviceOf(rows.columns()[k]);
    int planes = rows.planes();
    float[] values = rows.values();
    for (int chip = 0; chip < spreading; chip++) {
      long bits = spreading == 1 ? 0 : Rng.split(seed, "signature", device, chip);
      int at = to + chip * planes;
      Floats.scale((bits & 1) == 0 ? 1 : -1, values, k * planes, out, at, planes);
      if (dimensions.complex() && (bits & 2) != 0) {
        Floats.timesI(out, at, out, at, planes);
      }
    }
  }
}

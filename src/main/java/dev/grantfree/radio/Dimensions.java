package dev.grantfree.radio;

import dev.grantfree.core.Dictionary;

/**
 * The sizes of Y = A X + W. A has a row for each received pilot symbol and the columns of {@code
 * layout}. Y and X have a column for each antenna.
 *
 * @param pilotLength the rows of A and Y: the pilot's symbols, plus the longest delay
 * @param antennas of all access points, one access point after another
 * @param points the number of access points
 */
public record Dimensions(
    ColumnLayout layout, int pilotLength, int antennas, int points, boolean complex) {
  // The FFT library's loops are scalar: one of their multiply-adds takes as long as 12 others.
  private static final int FFT_SLOWNESS = 12;

  /** One base station, and one device for each column of {@code pilots}. */
  public static Dimensions of(Dictionary pilots, int antennas) {
    return new Dimensions(
        ColumnLayout.onTime(pilots.columns()), pilots.rows(), antennas, 1, pilots.complex());
  }

  public Dimensions withRank(int rank) {
    return new Dimensions(layout.withRank(rank), pilotLength, antennas, points, complex);
  }

  public int devices() {
    return layout.devices();
  }

  /** The columns of A, which are the rows of X. */
  public int columns() {
    return layout.columns();
  }

  /** The real numbers in one entry. */
  public int parts() {
    return complex ? 2 : 1;
  }

  /** The real numbers in one row of X or Y. */
  public int planes() {
    return antennas * parts();
  }

  /** The time of a product AᴴY, counted in multiply-adds with a stored A. */
  public double sweepCost(boolean byFft) {
    double perEntry =
        byFft
            ? FFT_SLOWNESS * 2.5 * Math.log(columns() + 1.0) / Math.log(2)
            : pilotLength * (complex ? 4 : 1);
    return perEntry * columns() * antennas;
  }
}

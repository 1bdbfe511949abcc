package dev.grantfree.recover.fitting;

import dev.grantfree.io.matrix.NumericArray;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The user's equations without those that measure nothing. Zero rows go. If the rank is below both
 * the rows and the columns that are left, both sides are rotated to an orthonormal basis of A's
 * range, which keeps X as it is and white noise white.
 */
public final class IndependentEquations {
  /** Multiply-adds, a few seconds' worth. */
  private static final double LARGEST_WORK = 5e9;

  private final SignalModel given;
  private final int[] rows;
  private final Optional<Basis> range;
  private final boolean rotated;
  private final int unknowns;
  private final UnitColumns columns;

  public IndependentEquations(SignalModel given) {
    this.given = given;
    this.rows = IntStream.range(0, given.pilotLength()).filter(this::measures).toArray();
    UnitColumns kept =
        new UnitColumns(rows.length < given.pilotLength() ? withColumns(this::onRows) : given);
    this.unknowns = kept.nonZero().length;
    double work = (double) rows.length * unknowns * Math.min(rows.length, unknowns);
    this.range =
        work * given.parts() * given.parts() <= LARGEST_WORK
            ? Optional.of(new Basis(kept, kept.nonZero()))
            : Optional.empty();
    this.rotated = rank() < Math.min(rows.length, unknowns);
    this.columns = rotated ? new UnitColumns(withColumns(this::reduce)) : kept;
  }

  public SignalModel model() {
    return columns.model();
  }

  UnitColumns columns() {
    return columns;
  }

  /** False for a matrix too large to factor, whose rank is then taken to be full. */
  public boolean factored() {
    return range.isPresent();
  }

  public int rank() {
    return range.map(Basis::size).orElse(Math.min(rows.length, unknowns));
  }

  /** The columns that are not zero. */
  public int unknowns() {
    return unknowns;
  }

  /** The one X with the least residual, where the columns are independent. */
  Optional<SignalRows> leastSquares(double[] observation) {
    return range.filter(all -> all.size() == unknowns).map(all -> all.leastSquares(observation));
  }

  /** log det AᴴA, for a matrix that has {@link #leastSquares}. */
  double logDeterminant() {
    return range.orElseThrow().logDeterminant();
  }

  /** Whether exactly one X fits any Y, so that no residual can show noise. */
  boolean invertible() {
    return factored() && rank() == unknowns && rank() == rows.length;
  }

  /**
   * Converts vectors with the user's rows, such as an observation, to the rows of {@link #model}.
   */
  public double[] reduce(double[] planes) {
    double[] kept = onRows(planes);
    if (!rotated) {
      return kept;
    }
    int parts = given.parts();
    return IntStream.range(0, kept.length / rows.length / parts)
        .mapToObj(i -> Planes.cut(kept, i * parts, parts, rows.length))
        .flatMap(vector -> Arrays.stream(range.orElseThrow().coordinates(vector)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private boolean measures(int row) {
    NumericArray pilots = given.pilots();
    return IntStream.range(0, given.devices())
        .map(device -> device * given.pilotLength() + row)
        .anyMatch(i -> pilots.real()[i] != 0 || pilots.imaginaryAt(i) != 0);
  }

  private double[] onRows(double[] planes) {
    int m = given.pilotLength();
    double[] kept = new double[planes.length / m * rows.length];
    Arrays.setAll(kept, i -> planes[i / rows.length * m + rows[i % rows.length]]);
    return kept;
  }

  private SignalModel withColumns(UnaryOperator<double[]> change) {
    int m = change.apply(given.column(0)).length / given.parts();
    NumericArray pilots =
        NumericArray.zeros(given.pilots().label(), given.complex(), m, given.devices());
    for (int device = 0; device < given.devices(); device++) {
      double[] column = change.apply(given.column(device));
      System.arraycopy(column, 0, pilots.real(), device * m, m);
      if (given.complex()) {
        System.arraycopy(column, m, pilots.imaginary(), device * m, m);
      }
    }
    return new SignalModel(pilots, given.antennas(), given.complex());
  }
}

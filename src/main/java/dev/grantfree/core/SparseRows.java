package dev.grantfree.core;

import java.util.Arrays;

/**
 * The non-zero rows of a row-sparse X: which devices, and each one's value on every plane (see
 * {@link Matrix}). It grows as needed and is reused, so a warm one allocates nothing.
 */
public final class SparseRows {
  private final int planes;
  private int[] columns;
  private float[] values;
  private int size;

  public SparseRows(int planes, int capacity) {
    this.planes = planes;
    this.columns = new int[capacity];
    this.values = new float[capacity * planes];
  }

  /** Rows of zeros for these devices. */
  public static SparseRows of(int planes, int[] columns) {
    SparseRows rows = new SparseRows(planes, columns.length);
    rows.resize(columns.length);
    System.arraycopy(columns, 0, rows.columns, 0, columns.length);
    return rows;
  }

  public int planes() {
    return planes;
  }

  public int size() {
    return size;
  }

  /** The backing array; its first {@link #size} entries count. */
  public int[] columns() {
    return columns;
  }

  /** A copy of the devices. */
  public int[] support() {
    return Arrays.copyOf(columns, size);
  }

  /** The backing array: row k's value on plane p is at {@code k * planes + p}. */
  public float[] values() {
    return values;
  }

  /** Sets the number of rows, keeping those there. New rows hold anything until written. */
  public void resize(int rows) {
    if (rows > columns.length) {
      columns = Arrays.copyOf(columns, Math.max(rows, 2 * columns.length));
      values = Arrays.copyOf(values, columns.length * planes);
    }
    size = rows;
  }

  /**
   * Adds a row: {@code factor} times that at {@code row} of some planes, each {@code rows} long.
   */
  public void append(int column, float factor, float[] dense, int row, int rows) {
    int to = size * planes;
    resize(size + 1);
    columns[size - 1] = column;
    for (int p = 0; p < planes; p++) {
      values[to + p] = factor * dense[p * rows + row];
    }
  }

  /** Overwrites row {@code to} with row {@code from}. */
  public void moveRow(int from, int to) {
    columns[to] = columns[from];
    System.arraycopy(values, from * planes, values, to * planes, planes);
  }

  public void copyFrom(SparseRows other) {
    resize(other.size);
    System.arraycopy(other.columns, 0, columns, 0, size);
    System.arraycopy(other.values, 0, values, 0, size * planes);
  }

  public double energy() {
    double sum = 0;
    for (int i = 0; i < size * planes; i++) {
      sum += (double) values[i] * values[i];
    }
    return sum;
  }

  /** Overwrites {@code dense} (n × antennas) with these rows and zeros. */
  public void writeTo(Matrix dense) {
    Arrays.fill(dense.data(), 0);
    addTo(1, dense.data(), 0, dense.rows());
  }

  /** Adds {@code factor} times these rows to a run of planes, each {@code rows} long. */
  public void addTo(float factor, float[] dense, int from, int rows) {
    for (int p = 0; p < planes; p++) {
      for (int k = 0; k < size; k++) {
        dense[from + p * rows + columns[k]] += factor * values[k * planes + p];
      }
    }
  }

  /** Keeps the devices, and takes their values from a run of planes, each {@code rows} long. */
  public void gatherFrom(float[] dense, int from, int rows) {
    for (int p = 0; p < planes; p++) {
      for (int k = 0; k < size; k++) {
        values[k * planes + p] = dense[from + p * rows + columns[k]];
      }
    }
  }

  /** The inner product with a run of planes, each {@code rows} long; its real part if complex. */
  public double dot(float[] dense, int from, int rows) {
    double sum = 0;
    for (int p = 0; p < planes; p++) {
      for (int k = 0; k < size; k++) {
        sum += (double) values[k * planes + p] * dense[from + p * rows + columns[k]];
      }
    }
    return sum;
  }

  public double rowEnergy(int k) {
    double sum = 0;
    for (int i = k * planes; i < (k + 1) * planes; i++) {
      sum += (double) values[i] * values[i];
    }
    return sum;
  }

  /** The squared distance from {@code dense} (n × antennas). */
  public double squaredError(Matrix dense) {
    float[] data = dense.data();
    double error = dense.energy();
    for (int p = 0; p < planes; p++) {
      for (int k = 0; k < size; k++) {
        double other = data[p * dense.rows() + columns[k]];
        double difference = other - values[k * planes + p];
        error += difference * difference - other * other;
      }
    }
    return Math.max(error, 0);
  }
}

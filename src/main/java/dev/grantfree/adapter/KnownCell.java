package dev.grantfree.adapter;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.external.PreparedDetector;
import java.util.Arrays;
import java.util.Map;

/**
 * What the receiver knows of its cell, in the API's types. All of a detector's threads share it.
 */
record KnownCell(
    Matrix pilots,
    ReceiverBelief belief,
    double noiseVariance,
    int iterations,
    Map<String, Object> options)
    implements Cell {
  static KnownCell of(ReceiverBelief belief, int iterations, Map<String, Object> options) {
    return new KnownCell(
        toApi(PreparedDetector.wholePilots(belief)),
        belief,
        belief.noise().withAllModes(),
        iterations,
        options);
  }

  static Matrix toApi(dev.grantfree.core.Matrix matrix) {
    double[][] real = new double[matrix.rows()][matrix.columns()];
    double[][] imaginary = new double[matrix.complex() ? matrix.rows() : 0][matrix.columns()];
    for (int column = 0; column < matrix.columns(); column++) {
      for (int row = 0; row < matrix.rows(); row++) {
        real[row][column] = matrix.real(row, column);
        if (matrix.complex()) {
          imaginary[row][column] = matrix.imaginary(row, column);
        }
      }
    }
    return matrix.complex() ? Matrix.of(real, imaginary) : Matrix.of(real);
  }

  static NumericArray fromApi(Matrix matrix) {
    int rows = matrix.rows();
    NumericArray array = NumericArray.zeros("its X", matrix.isComplex(), rows, matrix.columns());
    Arrays.setAll(array.real(), i -> matrix.real(i % rows, i / rows));
    Arrays.setAll(array.imaginary(), i -> matrix.imaginary(i % rows, i / rows));
    return array;
  }

  @Override
  public int antennas() {
    return belief.dimensions().antennas();
  }

  @Override
  public double activity() {
    return belief.conditions().activity();
  }

  @Override
  public int accessPoints() {
    return belief.dimensions().points();
  }

  @Override
  public int maxDelay() {
    return belief.dimensions().layout().delays() - 1;
  }

  @Override
  public double signalPower(int column) {
    return belief.power(column);
  }

  @Override
  public double signalPower(int column, int accessPoint) {
    return belief.power(column, accessPoint);
  }
}

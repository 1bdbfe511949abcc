package dev.grantfree.receiver.external;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Matrix;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Preparation;
import java.util.Map;

/**
 * What the receiver knows of its cell, in the API's types. All of a detector's threads share it.
 */
record KnownCell(
    Matrix pilots,
    Uplink uplink,
    Conditions conditions,
    int iterations,
    Map<String, Object> options)
    implements Cell {
  static KnownCell of(Preparation setting, int iterations, Map<String, Object> options) {
    Uplink uplink = setting.kernel().uplink();
    return new KnownCell(toApi(uplink.pilots()), uplink, setting.conditions(), iterations, options);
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

  @Override
  public int antennas() {
    return uplink.antennas();
  }

  @Override
  public double activity() {
    return conditions.activity();
  }

  @Override
  public double signalPower(int device) {
    return conditions.signalPower() * uplink.gains()[device];
  }

  @Override
  public double noiseVariance() {
    return conditions.noiseVariance();
  }
}

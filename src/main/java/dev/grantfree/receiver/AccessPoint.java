package dev.grantfree.receiver;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.receiver.kernel.PilotOperators;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One access point as a cell of its own: its antennas, and the devices that it serves with their
 * gains there. A single base station is the only access point of its cell.
 *
 * @param columns for each of its own columns, that column's number in the whole cell; rising
 */
public record AccessPoint(int index, ReceiverBelief belief, int[] columns) {

  /** The access points that serve any device. Devices that one does not serve add to its noise. */
  public static List<AccessPoint> allOf(ReceiverBelief cell) {
    List<int[]> served = cell.gains().served();
    return IntStream.range(0, cell.dimensions().points())
        .filter(index -> served.isEmpty() || served.get(index).length > 0)
        .mapToObj(
            index ->
                served.isEmpty()
                    ? servingAll(cell, index)
                    : serving(cell, index, served.get(index)))
        .toList();
  }

  /** The access point as it would be if it served every device. */
  public static AccessPoint servingAll(ReceiverBelief cell, int index) {
    int[] all = IntStream.range(0, cell.dimensions().columns()).toArray();
    return new AccessPoint(
        index,
        cell.dimensions().points() == 1
            ? cell
            : part(cell, cell.operators(), cell.gains().at(index), 0),
        all);
  }

  private static AccessPoint serving(ReceiverBelief cell, int index, int[] devices) {
    int[] columns = Arrays.stream(devices).flatMap(cell.layout()::columnsOf).toArray();
    float[] others = cell.gains().at(index).clone();
    float[] gains = new float[devices.length];
    for (int k = 0; k < devices.length; k++) {
      gains[k] = others[devices[k]];
      others[devices[k]] = 0;
    }
    double unserved = IntStream.range(0, others.length).mapToDouble(device -> others[device]).sum();
    return new AccessPoint(
        index, part(cell, cell.operators().ofColumns(columns), gains, unserved), columns);
  }

  private static ReceiverBelief part(
      ReceiverBelief cell, PilotOperators operators, float[] gains, double unservedGain) {
    Dimensions all = cell.dimensions();
    Dimensions own =
        new Dimensions(
            all.layout().withDevices(gains.length),
            all.pilotLength(),
            all.antennas() / all.points(),
            1,
            all.complex());
    Conditions conditions = cell.conditions();
    double interference = conditions.activity() * conditions.signalPower() * unservedGain;
    return ReceiverBelief.of(
        operators,
        own,
        LargeScaleGains.of(gains),
        cell.propagation(),
        conditions.withNoise(conditions.noiseVariance() + interference),
        cell.seed());
  }

  /** A matrix for {@link #copyOwnAntennas}. */
  public Matrix newObservation() {
    Dimensions dimensions = belief.dimensions();
    return Matrix.zeros(dimensions.pilotLength(), dimensions.antennas(), dimensions.complex());
  }

  /** Copies its own antennas out of the cell's observation. */
  public void copyOwnAntennas(Matrix observation, Matrix own) {
    System.arraycopy(
        observation.data(), index * own.data().length, own.data(), 0, own.data().length);
  }

  /** Sets {@code own} to the rows of the cell's estimate that are not zero at its antennas. */
  public void read(Matrix signal, SparseRows own) {
    own.resize(0);
    for (int j = 0; j < columns.length; j++) {
      own.append(
          j, 1, signal.data(), index * own.planes() * signal.rows() + columns[j], signal.rows());
      if (own.rowEnergy(own.size() - 1) == 0) {
        own.resize(own.size() - 1);
      }
    }
  }

  /** Writes this access point's estimate into its antennas' columns of the cell's estimate. */
  public void write(SparseRows own, Matrix signal) {
    int planes = own.planes();
    for (int p = 0; p < planes; p++) {
      int start = (index * planes + p) * signal.rows();
      Arrays.fill(signal.data(), start, start + signal.rows(), 0);
      for (int k = 0; k < own.size(); k++) {
        signal.data()[start + columns[own.columns()[k]]] = own.values()[k * planes + p];
      }
    }
  }
}

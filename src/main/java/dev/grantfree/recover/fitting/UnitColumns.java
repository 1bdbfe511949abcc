package dev.grantfree.recover.fitting;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** A user's columns, scaled to unit norm, and their inner products. Thread-safe. */
final class UnitColumns {
  /** Inner products are kept for reuse up to this many doubles. */
  private static final long MOST_KEPT = 1L << 24;

  private final SignalModel model;
  private final double[] norms;
  private final double[][][] unit;
  private final Map<Integer, double[][]> kept = new ConcurrentHashMap<>();

  UnitColumns(SignalModel model) {
    this.model = model;
    this.norms = new double[model.devices()];
    this.unit = new double[model.devices()][][];
    for (int j = 0; j < unit.length; j++) {
      norms[j] = model.columnSize(j) * Math.sqrt(model.pilotLength());
      unit[j] = Planes.cut(model.column(j), 0, model.parts(), model.pilotLength());
      Planes.scale(norms[j] > 0 ? 1 / norms[j] : 0, unit[j]);
    }
  }

  SignalModel model() {
    return model;
  }

  double norm(int device) {
    return norms[device];
  }

  /** The devices whose column is not zero. */
  int[] nonZero() {
    return IntStream.range(0, norms.length).filter(j -> norms[j] > 0).toArray();
  }

  /** Not to be changed. */
  double[][] unit(int device) {
    return unit[device];
  }

  /** Aᴴ times one column. Not to be changed. */
  double[][] gram(int device) {
    boolean room = (long) kept.size() * unit.length * model.parts() < MOST_KEPT;
    return room || kept.containsKey(device)
        ? kept.computeIfAbsent(device, j -> correlate(unit[j]))
        : correlate(unit[device]);
  }

  /** The largest magnitude of one column's inner product with another. */
  double coherence(int device) {
    double[][] products = gram(device);
    return Math.sqrt(
        IntStream.range(0, unit.length)
            .filter(j -> j != device)
            .mapToDouble(j -> Planes.energy(products, j))
            .max()
            .orElse(0));
  }

  /** Aᴴ Y, as a vector for each antenna. */
  double[][][] correlations(double[] observation) {
    return IntStream.range(0, model.antennas())
        .mapToObj(antenna -> correlate(model.antenna(observation, antenna)))
        .toArray(double[][][]::new);
  }

  /** The user's X, from the weights of unit columns: for each of {@code devices}, its planes. */
  SignalRows signal(int[] devices, double[][] weights) {
    int planes = model.planes();
    int[] order =
        IntStream.range(0, devices.length)
            .filter(k -> SignalModel.energy(weights[k]) > 0)
            .boxed()
            .sorted(Comparator.comparingInt(k -> devices[k]))
            .mapToInt(k -> k)
            .toArray();
    double[] values = new double[order.length * planes];
    Arrays.setAll(
        values, i -> weights[order[i / planes]][i % planes] / norms[devices[order[i / planes]]]);
    return new SignalRows(planes, Arrays.stream(order).map(k -> devices[k]).toArray(), values);
  }

  /** The energy that one row of {@code signal} alone would give to Y. */
  double strength(SignalRows signal, int row) {
    return signal.energy(row) * Math.pow(norms[signal.devices()[row]], 2);
  }

  /** The devices of {@code signal}, from the strongest in Y to the weakest. */
  int[] strongestFirst(SignalRows signal) {
    double[] strengths = new double[signal.size()];
    Arrays.setAll(strengths, row -> strength(signal, row));
    return IntStream.range(0, signal.size())
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -strengths[row]))
        .mapToInt(row -> signal.devices()[row])
        .toArray();
  }

  private double[][] correlate(double[][] vector) {
    double[][] products = new double[model.parts()][unit.length];
    for (int j = 0; j < unit.length; j++) {
      Planes.inner(unit[j], vector, products, j);
    }
    return products;
  }
}

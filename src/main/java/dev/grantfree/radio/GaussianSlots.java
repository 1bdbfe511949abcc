package dev.grantfree.radio;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Draws independent slots whose Y is Gaussian once the senders are given, and can be tilted. */
final class GaussianSlots {
  /** The share of the amplitude below which a shape of the fading is lost in rounding. */
  private static final double NEGLIGIBLE = 1e-4;

  private final Uplink uplink;
  private final Uplink beforeAdc;
  private final Conditions conditions;
  private final int antennasOfPoint;

  /** An antenna's fading over the pilot is the sum of these columns, each times a real N(0, 1). */
  private final Matrix shapes;

  GaussianSlots(Uplink uplink, Conditions conditions) {
    this.uplink = uplink;
    this.conditions = conditions;
    Propagation propagation = uplink.propagation();
    this.beforeAdc =
        new Changed(
            uplink.pilots(),
            uplink.dimensions(),
            uplink.gains(),
            propagation.with(propagation.impairments().withoutAdc()));
    this.antennasOfPoint = uplink.dimensions().antennas() / uplink.dimensions().points();
    this.shapes =
        realShapes(
            propagation.fading().gaussianPaths().orElseThrow(), uplink.dimensions().pilotLength());
  }

  private record Changed(
      Dictionary pilots, Dimensions dimensions, LargeScaleGains gains, Propagation propagation)
      implements Uplink {}

  /** Each shape's share of the fading's power. */
  double[] shares() {
    return IntStream.range(0, shapes.columns())
        .mapToDouble(shape -> shapes.columnEnergy(shape) / shapes.energy())
        .toArray();
  }

  /** The slot that {@link SlotGenerator} draws for these senders and this seed. */
  Slot draw(int[] senders, long seed) {
    return new Slot(
        SlotGenerator.transmit(beforeAdc, senders, conditions, ChannelModel.INDEPENDENT_SLOT, seed),
        SlotGenerator.interferers(uplink, conditions, seed));
  }

  /**
   * The logarithm of how much likelier a tilt makes one output z of a filter. It divides the
   * variance of z by 1 + tilt × SNR, so at a tilt of 1 the sender looks silent.
   */
  private static double logRatio(double tilt, double snr, int outputs, double energy) {
    return (outputs * Math.log1p(tilt * snr) - tilt * snr * energy) / 2;
  }

  /** A slot before any converter, with its senders' filters. */
  final class Slot {
    private final Transmission transmission;
    private final List<List<SenderFilters.Filter>> filters = new ArrayList<>();
    private final double[][] antennas;

    private Slot(Transmission transmission, int[] interferers) {
      this.transmission = transmission;
      Matrix observation = transmission.observation();
      this.antennas = new double[observation.columns()][observation.rows() * observation.parts()];
      for (int a = 0, from = 0; a < antennas.length; a++) {
        for (int i = 0; i < antennas[a].length; i++) {
          antennas[a][i] = observation.data()[from++];
        }
      }
      int[] senders = transmission.senders();
      Arrays.stream(senders).forEach(any -> filters.add(new ArrayList<>()));
      for (int point = 0; senders.length > 0 && point < uplink.dimensions().points(); point++) {
        List<List<SenderFilters.Filter>> atPoint =
            SenderFilters.at(
                point,
                columns(point, interferers),
                senders.length,
                shapes.columns(),
                !uplink.propagation().fading().variesOverPilot(),
                conditions.noiseVariance() / observation.parts());
        for (int k = 0; k < senders.length; k++) {
          filters.get(k).addAll(atPoint.get(k));
        }
      }
    }

    int[] senders() {
      return transmission.senders();
    }

    /** The sum over the filters of the k-th sender. */
    double snr(int k) {
      return filters.get(k).stream().mapToDouble(SenderFilters.Filter::snr).sum();
    }

    /** Shrinks all that tells of the k-th sender: its fading, and the noise and others along it. */
    void tilt(int k, double tilt) {
      for (SenderFilters.Filter filter : filters.get(k)) {
        double change = 1 / Math.sqrt(1 + tilt * filter.snr()) - 1;
        for (int a = 0; a < antennasOfPoint; a++) {
          double[] y = antennas[filter.point() * antennasOfPoint + a];
          double step = change * SenderFilters.dot(filter.weights(), y);
          for (int i = 0; i < y.length; i++) {
            y[i] += step * filter.shape()[i];
          }
        }
      }
    }

    /** For each tilt of the k-th sender, the logarithm of how much likelier it makes this Y. */
    double[] logRatios(int k, double[] tilts) {
      double[] ratios = new double[tilts.length];
      for (SenderFilters.Filter filter : filters.get(k)) {
        double energy = 0;
        for (int a = 0; a < antennasOfPoint; a++) {
          double z =
              SenderFilters.dot(filter.weights(), antennas[filter.point() * antennasOfPoint + a]);
          energy += z * z;
        }
        for (int t = 0; t < tilts.length; t++) {
          ratios[t] += logRatio(tilts[t], filter.snr(), antennasOfPoint, energy);
        }
      }
      return ratios;
    }

    /** The slot as it is received. After a tilt, its X names the senders but not their channels. */
    Transmission finish() {
      Matrix observation = transmission.observation();
      for (int a = 0, to = 0; a < antennas.length; a++) {
        for (double value : antennas[a]) {
          observation.data()[to++] = (float) value;
        }
      }
      Impairments impairments = uplink.propagation().impairments();
      impairments.adc().ifPresent(adc -> adc.convert(observation));
      return new Transmission(
          transmission.signal(),
          observation,
          transmission.senders(),
          transmission.channels(),
          transmission.payloadChannels(),
          transmission.noiseVariance(),
          impairments);
    }

    private double[][] columns(int point, int[] interferers) {
      int[] senders = transmission.senders();
      Matrix pilots = SlotGenerator.rotatedPilots(uplink, senders, transmission.signal().support());
      List<double[]> columns = new ArrayList<>();
      for (int k = 0; k < senders.length; k++) {
        addColumns(pilots, k, uplink.gains().at(point)[senders[k]], columns);
      }
      Interference neighbours = uplink.propagation().interference();
      for (int device : interferers) {
        addColumns(neighbours.pilot(device, pilots.rows()), 0, neighbours.gains()[device], columns);
      }
      return columns.toArray(double[][]::new);
    }
  }

  /** Adds a pilot times each shape, position by position. */
  private void addColumns(Matrix pilots, int pilot, double gain, List<double[]> columns) {
    double amplitude = Math.sqrt(gain * conditions.signalPower());
    int rows = pilots.rows();
    for (int shape = 0; shape < shapes.columns(); shape++) {
      double[] column = new double[rows * pilots.parts()];
      for (int i = 0; i < rows; i++) {
        double real = amplitude * shapes.real(i, shape);
        double imaginary = amplitude * shapes.imaginary(i, shape);
        column[i] = pilots.real(i, pilot) * real - pilots.imaginary(i, pilot) * imaginary;
        if (pilots.complex()) {
          column[rows + i] = pilots.real(i, pilot) * imaginary + pilots.imaginary(i, pilot) * real;
        }
      }
      columns.add(column);
    }
  }

  /** The fewest columns that give, with real coefficients, the fading that the paths give. */
  private static Matrix realShapes(Matrix paths, int rows) {
    int parts = paths.parts();
    RealMatrix real = new Array2DRowRealMatrix(rows * parts, paths.planes());
    for (int path = 0; path < paths.columns(); path++) {
      for (int i = 0; i < rows; i++) {
        int at = Math.min(i, paths.rows() - 1);
        real.setEntry(i, path * parts, paths.real(at, path));
        if (paths.complex()) {
          real.setEntry(rows + i, 2 * path, paths.imaginary(at, path));
          real.setEntry(i, 2 * path + 1, -paths.imaginary(at, path));
          real.setEntry(rows + i, 2 * path + 1, paths.real(at, path));
        }
      }
    }
    SingularValueDecomposition decomposition = new SingularValueDecomposition(real);
    double[] values = decomposition.getSingularValues();
    int count = (int) Arrays.stream(values).filter(v -> v > NEGLIGIBLE * values[0]).count();
    Matrix shapes = Matrix.zeros(rows, count, paths.complex());
    for (int shape = 0, to = 0; shape < count; shape++) {
      for (double entry : decomposition.getU().getColumn(shape)) {
        shapes.data()[to++] = (float) (entry * values[shape] / Math.sqrt(parts));
      }
    }
    return shapes;
  }
}

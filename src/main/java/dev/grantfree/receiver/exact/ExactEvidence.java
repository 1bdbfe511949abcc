package dev.grantfree.receiver.exact;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.DoubleVector;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * One access point's log-likelihood ratio for each column, given which other columns are in use.
 *
 * <p>The columns in use, called members, have the pilots B and the powers Γ. In units of the noise,
 * Σ = I + BΓBᴴ. Their rows of X have the posterior covariance C = (BᴴB + Γ⁻¹)⁻¹ and the mean CBᴴY,
 * from which a member's ratio follows. Any other column's ratio follows from q = aᴴΣ⁻¹a and u =
 * aᴴΣ⁻¹Y. Adding or removing a member changes all four by a term of rank one (Tipping and Faul).
 * All is in double precision, as a bound must hold for very strong senders too.
 *
 * <p>The columns of a channel's modes are judged together, by the first one's number. For them q is
 * a small matrix.
 */
final class ExactEvidence {
  /** The columns of Aᴴ. */
  private record Adjoint(List<DoubleVector> columns) {}

  private final AccessPoint point;
  private final ReceiverBelief belief;
  private final boolean complex;
  private final double antennas;
  private final List<DoubleVector> adjoint;
  private final Matrix observed;
  private final double[] powers;
  private final int rank;
  private final double[] energies;

  /** Entry j of vector d is aⱼᴴΣ⁻¹aⱼ₊d; the same for Σ = I. */
  private final List<DoubleVector> qs = new ArrayList<>();

  private final List<DoubleVector> overlaps = new ArrayList<>();

  // These have a vector for each antenna: Y, u, and the members' mean.
  private final List<DoubleVector> heard = new ArrayList<>();
  private final List<DoubleVector> us = new ArrayList<>();
  private final List<DoubleVector> means = new ArrayList<>();

  // These have an entry for each member: its column, its pilot, and its column of C.
  private final List<Integer> members = new ArrayList<>();
  private final List<DoubleVector> pilots = new ArrayList<>();
  private final List<DoubleVector> covariance = new ArrayList<>();

  private double noise;
  private long work;

  ExactEvidence(AccessPoint point) {
    this.point = point;
    this.belief = point.belief();
    this.complex = belief.dimensions().complex();
    this.antennas = (double) belief.realDimensions() / belief.dimensions().parts();
    this.adjoint =
        belief.operators().shared(Adjoint.class, () -> adjointOf(belief.pilots())).columns();
    this.observed = point.newObservation();
    this.powers =
        IntStream.range(0, belief.dimensions().columns()).mapToDouble(belief::power).toArray();
    this.rank = belief.layout().rank();
    this.energies = new double[powers.length];
    for (int apart = 0; apart < rank; apart++) {
      overlaps.add(new DoubleVector(powers.length, complex));
      for (int j = 0; j + apart < powers.length; j++) {
        overlaps.get(apart).setInnerProduct(j, pilot(j), pilot(j + apart));
      }
    }
  }

  /** Starts an observation of the whole cell, with no members. */
  void start(Matrix observation) {
    point.copyOwnAntennas(observation, observed);
    double received =
        Math.max(observed.energy() / observed.rows() / antennas, NumberUtils.min(powers));
    noise =
        Math.max(
            belief.conditions().noiseVariance(), NumericLimits.ROUNDING_NOISE_OF_FIT * received);
    Stream.of(qs, heard, us, means, members, pilots, covariance).forEach(List::clear);
    for (int antenna = 0; antenna < observed.columns(); antenna++) {
      heard.add(new DoubleVector(observed.rows(), complex));
      heard.get(antenna).add(1 / Math.sqrt(noise), 0, DoubleVector.ofColumn(observed, antenna));
      us.add(product(adjoint, heard.get(antenna), powers.length));
      means.add(new DoubleVector(0, complex));
    }
    overlaps.forEach(overlap -> qs.add(overlap.resized(powers.length)));
    sumEnergies();
  }

  /** The ratio of a column that is no member. */
  double of(int column) {
    if (rank > 1) {
      return ofRows(column, rowsOf(column));
    }
    double snr = powers[column] / noise;
    double growth = 1 + snr * Math.max(qs.get(0).re()[column], 0);
    return ratio(energies[column] * snr / growth, Math.log(growth));
  }

  /** The ratio of any column, if the member {@code replaced} were not in use. */
  double inPlaceOf(int replaced, int column) {
    int width = rank + us.size();
    int[] places = IntStream.range(0, rank).map(mode -> members.indexOf(replaced + mode)).toArray();
    // Each row has the member's part of C, then what it takes from the column's q and u.
    List<DoubleVector> taken = new ArrayList<>();
    for (int place : places) {
      DoubleVector row = new DoubleVector(rank + width, complex);
      for (int mode = 0; mode < rank; mode++) {
        row.set(
            mode,
            covariance.get(places[mode]).re()[place],
            covariance.get(places[mode]).im()[place]);
      }
      if (column != replaced) {
        DoubleVector filter = product(pilots, covariance.get(place), observed.rows());
        IntStream.range(0, rank)
            .forEach(mode -> row.setInnerProduct(rank + mode, filter, pilot(column + mode)));
      }
      copyEntries(means, place, row, 2 * rank);
      taken.add(row);
    }
    double logDeterminant = DoubleVector.whiten(taken);
    if (column == replaced) {
      return ratio(
          DoubleVector.energyFrom(2 * rank, taken),
          rank * Math.log(powers[column] / noise) - logDeterminant);
    }
    List<DoubleVector> rows = rowsOf(column);
    for (DoubleVector row : taken) {
      DoubleVector part =
          new DoubleVector(
              Arrays.copyOfRange(row.re(), rank, rank + width),
              Arrays.copyOfRange(row.im(), rank, rank + width),
              complex);
      IntStream.range(0, rank)
          .forEach(mode -> rows.get(mode).add(part.re()[mode], -part.im()[mode], part));
    }
    return ofRows(column, rows);
  }

  /** The rows of [q u] for a column and its other modes. */
  private List<DoubleVector> rowsOf(int column) {
    List<DoubleVector> rows = new ArrayList<>();
    for (int i = 0; i < rank; i++) {
      DoubleVector row = new DoubleVector(rank + us.size(), complex);
      for (int j = 0; j < rank; j++) {
        DoubleVector q = qs.get(Math.abs(j - i));
        int at = column + Math.min(i, j);
        row.set(j, q.re()[at], Math.signum(j - i) * q.im()[at]);
      }
      copyEntries(us, column + i, row, rank);
      rows.add(row);
    }
    return rows;
  }

  private double ofRows(int column, List<DoubleVector> rows) {
    double snr = powers[column] / noise;
    for (int i = 0; i < rank; i++) {
      rows.get(i).re()[i] = 1 / snr + Math.max(rows.get(i).re()[i], 0);
    }
    double logGrowth = rank * Math.log(snr) + DoubleVector.whiten(rows);
    return ratio(DoubleVector.energyFrom(rank, rows), logGrowth);
  }

  void add(int column) {
    int size = members.size();
    DoubleVector pilot = pilot(column);
    DoubleVector withMembers = new DoubleVector(size, complex);
    for (int k = 0; k < size; k++) {
      withMembers.setInnerProduct(k, pilots.get(k), pilot);
    }
    // With these weights, the members' pilots and the new one sum to Σ⁻¹a.
    DoubleVector weights = new DoubleVector(size + 1, complex);
    weights.add(-1, 0, product(covariance, withMembers, size).resized(size + 1));
    weights.re()[size] = 1;
    members.add(column);
    pilots.add(pilot);
    covariance.add(new DoubleVector(0, complex));
    covariance.replaceAll(old -> old.resized(size + 1));
    means.replaceAll(old -> old.resized(size + 1));

    DoubleVector filter = product(pilots, weights, observed.rows());
    DoubleVector w = product(adjoint, filter, powers.length);
    double variance = 1 / (noise / powers[column] + Math.max(w.re()[column], 0));
    DoubleVector u = new DoubleVector(heard.size(), complex);
    for (int antenna = 0; antenna < heard.size(); antenna++) {
      u.setInnerProduct(antenna, filter, heard.get(antenna));
    }
    update(weights, w, variance, u);
  }

  void remove(int column) {
    int k = members.indexOf(column);
    DoubleVector weights = covariance.get(k).resized(members.size());
    DoubleVector w = product(adjoint, product(pilots, weights, observed.rows()), powers.length);
    DoubleVector mean = new DoubleVector(means.size(), complex);
    copyEntries(means, k, mean, 0);
    update(weights, w, -1 / weights.re()[k], mean);
    for (List<?> ofMembers : List.of(members, pilots, covariance)) {
      Collections.swap(ofMembers, k, ofMembers.size() - 1);
      ofMembers.remove(ofMembers.size() - 1);
    }
    covariance.replaceAll(old -> old.without(k));
    means.replaceAll(old -> old.without(k));
  }

  /** Adds {@code share} of the members' posterior mean to the cell's estimate of X. */
  void addMeanTo(double share, Matrix signal) {
    double scale = share * Math.sqrt(noise);
    for (int own = 0; own < means.size(); own++) {
      int antenna = point.index() * means.size() + own;
      for (int k = 0; k < members.size(); k++) {
        int row = members.get(k);
        signal.set(
            row,
            antenna,
            signal.real(row, antenna) + scale * means.get(own).re()[k],
            signal.imaginary(row, antenna) + scale * means.get(own).im()[k]);
      }
    }
  }

  /** ‖Y − BX‖² at the members' posterior mean. */
  double residualEnergy() {
    double energy = 0;
    for (int antenna = 0; antenna < heard.size(); antenna++) {
      DoubleVector residual = heard.get(antenna).resized(observed.rows());
      residual.addProduct(-1, pilots, means.get(antenna));
      energy += noise * residual.energy();
    }
    return energy;
  }

  /** The multiply-adds so far, over all observations. */
  long work() {
    return work;
  }

  /** With h = {@code weights} and w = AᴴBh, C gains factor · hhᴴ, and the mean factor · h · row. */
  private void update(DoubleVector weights, DoubleVector w, double factor, DoubleVector row) {
    for (int k = 0; k < members.size(); k++) {
      covariance.get(k).add(factor * weights.re()[k], -factor * weights.im()[k], weights);
    }
    for (int antenna = 0; antenna < us.size(); antenna++) {
      double real = factor * row.re()[antenna];
      double imaginary = factor * row.im()[antenna];
      means.get(antenna).add(real, imaginary, weights);
      us.get(antenna).add(-real, -imaginary, w);
    }
    for (int apart = 0; apart < rank; apart++) {
      DoubleVector q = qs.get(apart);
      for (int j = 0; j + apart < powers.length; j++) {
        q.re()[j] -= factor * (w.re()[j] * w.re()[j + apart] + w.im()[j] * w.im()[j + apart]);
        q.im()[j] -= factor * (w.im()[j] * w.re()[j + apart] - w.re()[j] * w.im()[j + apart]);
      }
    }
    sumEnergies();
    count(members.size(), members.size() + observed.rows());
    count(us.size(), members.size() + observed.rows() + powers.length);
  }

  private void sumEnergies() {
    Arrays.fill(energies, 0);
    us.forEach(u -> u.addEnergiesTo(energies));
  }

  private DoubleVector pilot(int column) {
    return DoubleVector.ofColumn(belief.pilots(), column);
  }

  /** For a column that explains so much whitened energy, and adds so much to log det Σ. */
  private double ratio(double explained, double logGrowth) {
    return belief.realDimensions() / 2.0 * (explained / antennas - logGrowth);
  }

  private DoubleVector product(List<DoubleVector> columns, DoubleVector weights, int rows) {
    DoubleVector product = new DoubleVector(rows, complex);
    product.addProduct(1, columns, weights);
    count(columns.size(), rows);
    return product;
  }

  private void count(long vectors, int length) {
    work += vectors * length * (complex ? 4 : 1);
  }

  private static void copyEntries(
      List<DoubleVector> byAntenna, int index, DoubleVector row, int to) {
    for (int antenna = 0; antenna < byAntenna.size(); antenna++) {
      row.set(to + antenna, byAntenna.get(antenna).re()[index], byAntenna.get(antenna).im()[index]);
    }
  }

  private static Adjoint adjointOf(Dictionary pilots) {
    List<DoubleVector> columns =
        Stream.generate(() -> new DoubleVector(pilots.columns(), pilots.complex()))
            .limit(pilots.rows())
            .toList();
    for (int column = 0; column < pilots.columns(); column++) {
      DoubleVector pilot = DoubleVector.ofColumn(pilots, column);
      for (int symbol = 0; symbol < pilots.rows(); symbol++) {
        columns.get(symbol).re()[column] = pilot.re()[symbol];
        columns.get(symbol).im()[column] = -pilot.im()[symbol];
      }
    }
    return new Adjoint(columns);
  }
}

package dev.grantfree.receiver.exact;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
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
  private final double[] qs;
  private final double[] energies;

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
    this.qs = new double[powers.length];
    this.energies = new double[powers.length];
  }

  /** Starts an observation of the whole cell, with no members. */
  void start(Matrix observation) {
    point.copyOwnAntennas(observation, observed);
    double received =
        Math.max(observed.energy() / observed.rows() / antennas, NumberUtils.min(powers));
    noise =
        Math.max(
            belief.conditions().noiseVariance(), NumericLimits.ROUNDING_NOISE_OF_FIT * received);
    Stream.of(heard, us, means, members, pilots, covariance).forEach(List::clear);
    for (int antenna = 0; antenna < observed.columns(); antenna++) {
      heard.add(new DoubleVector(observed.rows(), complex));
      heard.get(antenna).add(1 / Math.sqrt(noise), 0, DoubleVector.ofColumn(observed, antenna));
      us.add(product(adjoint, heard.get(antenna), powers.length));
      means.add(new DoubleVector(0, complex));
    }
    Arrays.setAll(qs, column -> belief.operators().pilotEnergies()[column]);
    sumEnergies();
  }

  /** The ratio of a column that is no member. */
  double of(int column) {
    return ratio(column, qs[column], energies[column]);
  }

  /** The ratio of any column, if the member {@code replaced} were not in use. */
  double inPlaceOf(int replaced, int column) {
    int k = members.indexOf(replaced);
    double variance = covariance.get(k).re()[k];
    DoubleVector row = entries(means, k);
    if (column == replaced) {
      return ratio(row.energy() / variance, powers[column] / noise / variance);
    }
    DoubleVector w = new DoubleVector(1, complex);
    w.setInnerProduct(
        0,
        DoubleVector.ofColumn(belief.pilots(), column),
        product(pilots, covariance.get(k), observed.rows()));
    DoubleVector u = entries(us, column);
    u.add(w.re()[0] / variance, w.im()[0] / variance, row);
    return ratio(column, qs[column] + w.energy() / variance, u.energy());
  }

  void add(int column) {
    int size = members.size();
    DoubleVector pilot = DoubleVector.ofColumn(belief.pilots(), column);
    DoubleVector overlaps = new DoubleVector(size, complex);
    for (int k = 0; k < size; k++) {
      overlaps.setInnerProduct(k, pilots.get(k), pilot);
    }
    // With these weights, the members' pilots and the new one sum to Σ⁻¹a.
    DoubleVector weights = new DoubleVector(size + 1, complex);
    weights.add(-1, 0, product(covariance, overlaps, size).resized(size + 1));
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
    update(weights, w, -1 / weights.re()[k], entries(means, k));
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
    w.addEnergiesTo(-factor, qs);
    sumEnergies();
    count(members.size(), members.size() + observed.rows());
    count(us.size(), members.size() + observed.rows() + qs.length);
  }

  private void sumEnergies() {
    Arrays.fill(energies, 0);
    us.forEach(u -> u.addEnergiesTo(1, energies));
  }

  private double ratio(int column, double q, double energy) {
    double snr = powers[column] / noise;
    double growth = 1 + snr * Math.max(q, 0);
    return ratio(energy * snr / growth, growth);
  }

  /** For a column that explains so much whitened energy, and makes det Σ grow by this factor. */
  private double ratio(double explained, double growth) {
    return belief.realDimensions() / 2.0 * (explained / antennas - Math.log(growth));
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

  private DoubleVector entries(List<DoubleVector> byAntenna, int index) {
    DoubleVector row = new DoubleVector(byAntenna.size(), complex);
    Arrays.setAll(row.re(), antenna -> byAntenna.get(antenna).re()[index]);
    Arrays.setAll(row.im(), antenna -> byAntenna.get(antenna).im()[index]);
    return row;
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

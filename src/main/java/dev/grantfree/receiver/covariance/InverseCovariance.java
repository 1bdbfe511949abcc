package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.InverseRoot;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.Residuals;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Σ⁻¹ at one access point. For a pilot a it gives q = aᴴΣ⁻¹a and s = aᴴΣ⁻¹ŜΣ⁻¹a, where Ŝ is the
 * sample covariance, each times the column's known power.
 */
final class InverseCovariance {
  // The descent crawls where there is next to no noise, so the weakest device is taken to have at
  // most this SNR per symbol.
  static final double HIGHEST_SNR = 100;
  private static final int PLANES_AT_ONCE = 16;

  private final AccessPoint point;
  private final ReceiverBelief belief;
  private final Multiplier multiplier;
  private final CovarianceFactor factor;
  private final int symbols;
  private final int parts;
  private final float antennas;
  private final double assumedNoise;

  /** For each of the cell's columns, its number at this access point, or −1. */
  private final int[] own;

  private final float[] powers;
  private final float[] qs;
  private final float[] ss;
  private final Matrix observed;
  private final Matrix observedAdjoint;
  private final Matrix whitenedObserved;
  private final Matrix filters;
  private final Matrix identity;
  private final Matrix root;
  private final Matrix adjoint;
  private final float[] products;
  private final InverseRoot inverse;
  private double noise;
  private float factoredNoise;

  InverseCovariance(
      AccessPoint point, Dimensions cell, CovarianceFactor factor, Multiplier multiplier) {
    this.point = point;
    this.belief = point.belief();
    Dimensions dimensions = belief.dimensions();
    this.multiplier = multiplier;
    this.factor = factor;
    this.symbols = dimensions.pilotLength();
    this.parts = dimensions.parts();
    this.antennas = (float) belief.realDimensions() / parts;
    this.own = new int[cell.columns()];
    this.powers = new float[dimensions.columns()];
    Arrays.fill(own, -1);
    for (int j = 0; j < powers.length; j++) {
      own[point.columns()[j]] = j;
      powers[j] = (float) belief.power(j);
    }
    this.assumedNoise =
        Math.max(belief.conditions().noiseVariance(), NumberUtils.min(powers) / HIGHEST_SNR);
    this.qs = new float[powers.length];
    this.ss = new float[powers.length];
    this.observed = point.newObservation();
    this.observedAdjoint =
        Matrix.zeros(CovarianceFactor.pad(observed.columns()), symbols, dimensions.complex());
    this.whitenedObserved = point.newObservation();
    this.filters = point.newObservation();
    this.identity = Matrix.zeros(symbols, symbols, dimensions.complex());
    IntStream.range(0, symbols).forEach(i -> identity.set(i, i, 1, 0));
    this.root = identity.copy();
    this.adjoint = identity.copy();
    this.products =
        new float[Math.max(PLANES_AT_ONCE * powers.length, parts * observedAdjoint.rows())];
    this.inverse = new InverseRoot(symbols, dimensions.complex(), cell.points() > 1, multiplier);
  }

  void start(Matrix observation) {
    point.copyOwnAntennas(observation, observed);
    for (int antenna = 0; antenna < observed.columns(); antenna++) {
      for (int i = 0; i < symbols; i++) {
        observedAdjoint.set(antenna, i, observed.real(i, antenna), -observed.imaginary(i, antenna));
      }
    }
    noise =
        Math.max(
            assumedNoise,
            NumericLimits.LEAST_EIGENVALUE * Residuals.energy(observed.data()) / antennas);
  }

  /**
   * Factors Σ afresh, which sheds the rounding of all updates, and finds q and s of all columns.
   */
  void renew(float[] activities) {
    factor.reset(symbols + observed.columns());
    double trace = 0;
    for (int j = 0; j < powers.length; j++) {
      float activity = activities[point.columns()[j]];
      if (activity > 0) {
        factor.addTerm(belief.pilots(), j, (float) Math.sqrt(activity * powers[j]));
        trace += activity * powers[j] * symbols;
      }
    }
    for (int i = 0; i < symbols + observed.columns(); i++) {
      factor.setVector(i, i < symbols ? identity : observed, i < symbols ? i : i - symbols);
    }
    factoredNoise = (float) Math.max(noise, NumericLimits.LEAST_EIGENVALUE * trace);
    factor.factor(factoredNoise);
    factor.whitened(0, root);
    factor.whitened(symbols, whitenedObserved);
    inverse.set(root, adjoint);
    multiplier.multiply(
        Operand.of(adjoint), whitenedObserved.data(), 0, observed.planes(), filters.data(), 0);
    energiesWith(adjoint, true, qs);
    energiesWith(filters, false, ss);
  }

  /** Recomputes q and s for one of the cell's columns, given its pilot. */
  void select(int column, float[] pilot) {
    int j = own[column];
    if (j >= 0) {
      qs[j] = inverse.turnTo(pilot);
      inverse.multiplyFilter(Operand.of(observedAdjoint), products);
      ss[j] = Floats.dot(products, 0, products, 0, parts * observedAdjoint.rows());
    }
  }

  /** Adds the column's latest q and s to the likelihood, if this access point serves it. */
  void report(int column, Likelihood likelihood) {
    int j = own[column];
    if (j >= 0) {
      likelihood.addPoint((double) powers[j] * qs[j], (double) powers[j] * ss[j] / antennas);
    }
  }

  /** Changes the activity of the column that was last selected. */
  void add(int column, double change) {
    int j = own[column];
    if (j >= 0) {
      // An update adds to 1/q. By rounding, removing a strong device could remove the noise too.
      double ofNoiseAlone = factoredNoise / belief.operators().pilotEnergies()[j];
      inverse.add(Math.max(change * powers[j], Math.min(0, ofNoiseAlone - 1 / qs[j])));
    }
  }

  /** Writes the energy of each row of Aᴴ × {@code right}. */
  private void energiesWith(Matrix right, boolean upperTriangular, float[] out) {
    Arrays.fill(out, 0);
    for (int first = 0; first < right.planes(); first += PLANES_AT_ONCE) {
      int planes = Math.min(PLANES_AT_ONCE, right.planes() - first);
      if (upperTriangular && belief.operators().adjoint() instanceof Operand stored) {
        multiplier.multiplyPart(
            stored,
            (first + planes) / parts,
            right.data(),
            first * symbols,
            symbols,
            planes,
            products,
            0);
      } else {
        multiplier.multiply(
            belief.operators().adjoint(), right.data(), first * symbols, planes, products, 0);
      }
      Floats.addRowEnergies(products, 0, planes, out.length, out);
    }
  }
}

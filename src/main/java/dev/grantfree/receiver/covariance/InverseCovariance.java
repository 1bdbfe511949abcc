package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.InverseRoot;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.kernel.AccessPoint;
import dev.grantfree.receiver.kernel.Kernel;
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
  private static final double HIGHEST_SNR = 100;
  // What floats can follow: the least noise as a share of the power received.
  private static final double LEAST_NOISE_SHARE = 1e-6;
  private static final int PLANES_AT_ONCE = 16;

  private final AccessPoint point;
  private final Kernel kernel;
  private final Multiplier multiplier;
  private final CovarianceFactor factor;
  private final int symbols;
  private final int parts;
  private final float antennas;
  private final double assumedNoise;

  /** The point's own number of each of the cell's columns, or −1. */
  private final int[] own;

  private final float[] powers;
  private final float[] qs;
  private final float[] ss;
  private final Matrix heard;
  private final Matrix heardAdjoint;
  private final Matrix whitenedHeard;
  private final Matrix filters;
  private final Matrix identity;
  private final Matrix root;
  private final Matrix adjoint;
  private final float[] products;
  private final InverseRoot inverse;
  private double noise;

  InverseCovariance(
      AccessPoint point,
      Conditions believed,
      Uplink cell,
      CovarianceFactor factor,
      Multiplier multiplier) {
    Knowledge known = point.knowledge(believed);
    Uplink uplink = known.uplink();
    this.point = point;
    this.kernel = point.kernel();
    this.multiplier = multiplier;
    this.factor = factor;
    this.symbols = uplink.pilotLength();
    this.parts = uplink.pilots().parts();
    this.antennas = (float) kernel.freedom() / parts;
    this.own = new int[cell.columns()];
    this.powers = new float[uplink.columns()];
    Arrays.fill(own, -1);
    for (int j = 0; j < powers.length; j++) {
      own[point.columns()[j]] = j;
      powers[j] = (float) known.power(j);
    }
    this.assumedNoise =
        Math.max(known.conditions().noiseVariance(), NumberUtils.min(powers) / HIGHEST_SNR);
    this.qs = new float[powers.length];
    this.ss = new float[powers.length];
    this.heard = point.newObservation();
    this.heardAdjoint =
        Matrix.zeros(CovarianceFactor.pad(heard.columns()), symbols, uplink.complex());
    this.whitenedHeard = point.newObservation();
    this.filters = point.newObservation();
    this.identity = Matrix.zeros(symbols, symbols, uplink.complex());
    IntStream.range(0, symbols).forEach(i -> identity.set(i, i, 1, 0));
    this.root = identity.copy();
    this.adjoint = identity.copy();
    this.products =
        new float[Math.max(PLANES_AT_ONCE * powers.length, parts * heardAdjoint.rows())];
    this.inverse = new InverseRoot(symbols, uplink.complex(), cell.points() > 1, multiplier);
  }

  void start(Matrix observation) {
    point.hear(observation, heard);
    for (int antenna = 0; antenna < heard.columns(); antenna++) {
      for (int i = 0; i < symbols; i++) {
        heardAdjoint.set(antenna, i, heard.real(i, antenna), -heard.imaginary(i, antenna));
      }
    }
    noise =
        Math.max(
            assumedNoise, LEAST_NOISE_SHARE * Residuals.energy(heard.data()) / symbols / antennas);
  }

  /**
   * Factors Σ afresh, which sheds the rounding of all updates, and finds q and s of all columns.
   */
  void renew(float[] activities) {
    factor.reset(symbols + heard.columns());
    for (int j = 0; j < powers.length; j++) {
      float activity = activities[point.columns()[j]];
      if (activity > 0) {
        factor.addTerm(kernel.uplink().pilots(), j, (float) Math.sqrt(activity * powers[j]));
      }
    }
    for (int i = 0; i < symbols + heard.columns(); i++) {
      factor.setVector(i, i < symbols ? identity : heard, i < symbols ? i : i - symbols);
    }
    factor.factor((float) noise);
    factor.whitened(0, root);
    factor.whitened(symbols, whitenedHeard);
    inverse.set(root, adjoint);
    multiplier.multiply(
        Operand.of(adjoint), whitenedHeard.data(), 0, heard.planes(), filters.data(), 0);
    energiesWith(adjoint, true, qs);
    energiesWith(filters, false, ss);
  }

  /** Works out q and s anew for one of the cell's columns, whose pilot this is. */
  void turnTo(int column, float[] pilot) {
    int j = own[column];
    if (j >= 0) {
      qs[j] = inverse.turnTo(pilot);
      inverse.multiplyFilter(Operand.of(heardAdjoint), products);
      ss[j] = Floats.dot(products, 0, products, 0, parts * heardAdjoint.rows());
    }
  }

  /** Hands on the column's latest q and s, if this point serves it. */
  void report(int column, Likelihood likelihood) {
    int j = own[column];
    if (j >= 0) {
      likelihood.addPoint((double) powers[j] * qs[j], (double) powers[j] * ss[j] / antennas);
    }
  }

  /** Changes the activity of the column that was last turned to. */
  void add(int column, double change) {
    int j = own[column];
    if (j >= 0) {
      inverse.add(change * powers[j]);
    }
  }

  /** Writes the energy of each row of Aᴴ × {@code right}. */
  private void energiesWith(Matrix right, boolean upperTriangular, float[] out) {
    Arrays.fill(out, 0);
    for (int first = 0; first < right.planes(); first += PLANES_AT_ONCE) {
      int planes = Math.min(PLANES_AT_ONCE, right.planes() - first);
      if (upperTriangular && kernel.adjoint() instanceof Operand stored) {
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
        multiplier.multiply(kernel.adjoint(), right.data(), first * symbols, planes, products, 0);
      }
      Floats.addRowEnergies(products, 0, planes, out.length, out);
    }
  }
}

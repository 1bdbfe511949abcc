package dev.grantfree.recover.fitting;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How far the fit of one observation can be trusted. */
public enum Trust {
  /** A sparse X leaves only rounding, in more equations than chance could satisfy. */
  EXACT(""),
  /** Something is left, which may be noise. */
  APPROXIMATE(""),
  NOT_UNIQUE("other devices explain the data as well as those given, so X is not unique"),
  COHERENT(
      "X uses columns that are almost the same as others, so noise may have moved or merged its"
          + " devices"),
  UNPROVEN(
      "X has so many non-zeros that it would fit any data, so a small residual proves nothing"),
  UNEXPLAINED("X leaves a residual although most others leave none, so it is probably wrong"),
  NOT_SPARSE(
      "no sparse X stands out, so X is that of least squares, and noise in Y is amplified in it"),
  LEAST_NORM(
      "no sparse X stands out and many fit, so X is the least-squares fit of least norm and cannot"
          + " be trusted"),
  UNRESOLVED(
      "no sparse X stands out, so X is the LASSO's and cannot be trusted: there are too many"
          + " senders or too much noise for this matrix");

  /** The nats within which another set of devices is as good. */
  private static final double AS_GOOD = 2;

  /** With noise, only devices with this share of the weights' energy are checked for a rival. */
  private static final double STRONG = 0.1;

  /** The inner product of unit columns from which noise can hide that there are two. */
  private static final double ALMOST_THE_SAME = 0.95;

  /** The log of the chance, at most, that an exact fit is an accident. */
  private static final double ACCIDENT = Math.log(1e-4);

  private final String doubt;

  Trust(String doubt) {
    this.doubt = doubt;
  }

  public Optional<String> doubt() {
    return Optional.of(doubt).filter(text -> !text.isEmpty());
  }

  /**
   * Revises the levels, given all fits to the user's own rows. A fit is not exact if Y has a part
   * that no column can explain. If most fits are exact, the data has no noise, so any other fit is
   * probably wrong.
   */
  public static List<Trust> reviewed(List<Trust> trustLevels, List<Fit> fits) {
    List<Trust> own =
        IntStream.range(0, fits.size())
            .mapToObj(i -> trustLevels.get(i).given(fits.get(i)))
            .toList();
    long silent = fits.stream().filter(fit -> fit.energy() == 0).count();
    boolean noiseless = 2 * (Collections.frequency(own, EXACT) - silent) > own.size() - silent;
    return own.stream().map(one -> noiseless && one == APPROXIMATE ? UNEXPLAINED : one).toList();
  }

  private Trust given(Fit fit) {
    boolean explained = fit.hasSignal() && fit.residual() <= Fit.ROUNDING * fit.energy();
    return this == EXACT && !explained ? APPROXIMATE : this;
  }

  /** Judges any algorithm's fit by its size and residual. */
  static Trust of(Evidence evidence, SignalRows signal) {
    if (evidence.energy() == 0) {
      return EXACT;
    }
    double left = evidence.residual(signal) / evidence.energy();
    if (left > Fit.ROUNDING) {
      return APPROXIMATE;
    }
    if (!beyondChance(evidence, signal.size(), left)) {
      return UNPROVEN;
    }
    return evidence.equations().factored()
            && hasRival(new Subset(evidence, Evidence.LEAST_RIDGE, signal.devices()), 0)
        ? NOT_UNIQUE
        : EXACT;
  }

  static Trust ofNoisy(Subset subset, UnitColumns columns) {
    if (hasRival(subset, STRONG * subset.weightEnergy())) {
      return NOT_UNIQUE;
    }
    return Arrays.stream(subset.devices()).anyMatch(j -> columns.coherence(j) > ALMOST_THE_SAME)
        ? COHERENT
        : APPROXIMATE;
  }

  /**
   * Whether it is unlikely that any set of so many columns would leave so small a share of a random
   * Y.
   */
  static boolean beyondChance(Evidence evidence, int devices, double left) {
    int spare = evidence.model().pilotLength() - devices;
    double perEquation = Math.log(Math.max(left, Fit.DOUBLE_ROUNDING)) / 2;
    return spare > 0
        && evidence.costOfChoosing(devices) + spare * evidence.model().planes() * perEquation
            < ACCIDENT;
  }

  private static boolean hasRival(Subset subset, double leastEnergy) {
    double least = Math.max(leastEnergy, Fit.ROUNDING * subset.weightEnergy());
    return IntStream.range(0, subset.size())
        .filter(k -> subset.weightEnergy(k) > least)
        .anyMatch(k -> subset.exchange(k).cost() < subset.cost() + AS_GOOD);
  }
}

package dev.grantfree.radio.pilots;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import java.util.function.DoubleSupplier;

/** What the devices' pilots are. Every symbol has unit mean power. */
public enum PilotKind {
  /** N(0, 1), or CN(0, 1) if complex. */
  GAUSSIAN,
  /** (±1 ± i) / √2. */
  QPSK,
  /** exp(iθ), with θ uniform. */
  UNIT_MODULUS,
  /** See {@link DftPilots}. */
  DFT,
  /** See {@link ZadoffChuPilots}. */
  ZADOFF_CHU;

  /** Whether an FFT applies them, so that they need not be stored. */
  public boolean structured() {
    return this == DFT || this == ZADOFF_CHU;
  }

  /** The most devices that can each have a sequence of their own. */
  public long sequences(int pilotLength, int maxDelay) {
    return this == ZADOFF_CHU ? ZadoffChuPilots.sequences(pilotLength, maxDelay) : Long.MAX_VALUE;
  }

  /** A column for each device, before any delay. Only Gaussian pilots can be real. */
  public Dictionary draw(int pilotLength, int devices, int maxDelay, boolean complex, Rng rng) {
    return switch (this) {
      case GAUSSIAN -> Matrix.gaussian(pilotLength, devices, complex, 1, rng);
      case QPSK -> ofPhases(pilotLength, devices, () -> (rng.nextInt(4) + 0.5) / 4);
      case UNIT_MODULUS -> ofPhases(pilotLength, devices, rng::nextDouble);
      case DFT -> new DftPilots(pilotLength, devices, rng);
      case ZADOFF_CHU -> new ZadoffChuPilots(pilotLength, devices, maxDelay);
    };
  }

  private static Matrix ofPhases(int pilotLength, int devices, DoubleSupplier turns) {
    Matrix pilots = Matrix.zeros(pilotLength, devices, true);
    for (int device = 0; device < devices; device++) {
      for (int symbol = 0; symbol < pilotLength; symbol++) {
        double angle = 2 * Math.PI * turns.getAsDouble();
        pilots.set(symbol, device, Math.cos(angle), Math.sin(angle));
      }
    }
    return pilots;
  }
}

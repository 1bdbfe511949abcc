package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/** Another channel model, with {@link Impairments}. */
record ImpairedChannel(ChannelModel ideal, Impairments impairments) implements ChannelModel {
  @Override
  public boolean complex() {
    return ideal.complex();
  }

  @Override
  public int accessPoints() {
    return ideal.accessPoints();
  }

  @Override
  public double noiseVariance(double stated) {
    return ideal.noiseVariance(stated);
  }

  @Override
  public Optional<Placement> place(int devices, Rng rng) {
    return ideal.place(devices, rng);
  }

  /**
   * An access point's antennas stand in a line, half a wavelength apart, and see a device from a
   * fixed random direction θ. Antenna a then gets exp(iπ·a·sin θ) times the sum of a direct part,
   * whose phase is new in each slot, and a scattered part, whose correlation is r^|a − b|.
   */
  @Override
  public void fade(int device, Rng rng, float[] row) {
    ideal.fade(device, rng, row);
    if (!impairments.shapesFading()) {
      return;
    }
    int antennas = row.length / 2 / accessPoints();
    double r = impairments.correlation();
    Rng directions = Rng.of(impairments.seed(), "direction", device);
    for (int point = 0, at = 0; point < accessPoints(); point++) {
      double step = Math.PI * Math.sin(2 * Math.PI * directions.nextDouble());
      Complex direct =
          ComplexUtils.polar2Complex(
              Math.sqrt(impairments.directShare()), 2 * Math.PI * rng.nextDouble());
      Complex scattered = Complex.ZERO;
      for (int antenna = 0; antenna < antennas; antenna++, at += 2) {
        Complex fresh = new Complex(row[at], row[at + 1]);
        scattered =
            antenna == 0 ? fresh : scattered.multiply(r).add(fresh.multiply(Math.sqrt(1 - r * r)));
        Complex entry =
            scattered
                .multiply(Math.sqrt(1 - impairments.directShare()))
                .add(direct)
                .multiply(ComplexUtils.polar2Complex(1, step * antenna));
        row[at] = (float) entry.getReal();
        row[at + 1] = (float) entry.getImaginary();
      }
    }
  }

  @Override
  public Transmission receive(Uplink uplink, SparseRows signal, Matrix noise) {
    if (impairments.frequencyOffset() > 0) {
      SparseRows inOrder =
          SparseRows.of(signal.planes(), IntStream.range(0, signal.size()).toArray());
      System.arraycopy(signal.values(), 0, inOrder.values(), 0, signal.size() * signal.planes());
      new Multiplier()
          .addProduct(1, Operand.of(turnedPilots(uplink, signal)), inOrder, noise.data(), 0);
    } else {
      ideal.receive(uplink, signal, noise);
    }
    impairments.adc().ifPresent(adc -> adc.convert(noise));
    return new Transmission(signal, noise);
  }

  /** The senders' pilots, each turning at its own rate. X is the channel at the middle symbol. */
  private Matrix turnedPilots(Uplink uplink, SparseRows signal) {
    Matrix pilots = uplink.pilots().select(signal.support());
    for (int k = 0; k < signal.size(); k++) {
      int column = signal.devices()[k];
      double step = impairments.phaseStep(uplink.layout().deviceOf(column));
      double middle =
          uplink.layout().delayOf(column) + (pilots.rows() - uplink.layout().delays()) / 2.0;
      Complex turn = ComplexUtils.polar2Complex(1, step);
      Complex phase = ComplexUtils.polar2Complex(1, -step * middle);
      for (int i = 0; i < pilots.rows(); i++, phase = phase.multiply(turn)) {
        Complex entry = new Complex(pilots.real(i, k), pilots.imaginary(i, k)).multiply(phase);
        pilots.set(i, k, entry.getReal(), entry.getImaginary());
      }
    }
    return pilots;
  }
}

package dev.grantfree.receiver.modes;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Adc;
import dev.grantfree.radio.ChannelModes;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import java.util.function.Function;

/**
 * Runs a detector for an ideal cell on the slots of a real one. The detector is built for {@link
 * ReceiverBelief#withModes}, and gets Y with a converter's gain undone. Its decision is turned into
 * one with a column for each device and delay.
 */
public sealed class ModalRecovery implements Recovery {
  /** For a bound, which is told all the senders' columns. */
  private static final class OfGenie extends ModalRecovery implements Genie {
    private final Genie genie;
    private final ColumnLayout layout;

    OfGenie(ReceiverBelief belief, ReceiverBelief ideal, Genie genie) {
      super(belief, ideal, genie);
      this.genie = genie;
      this.layout = ideal.layout();
    }

    @Override
    public void reveal(int[] senders) {
      genie.reveal(layout.withAllModes(senders));
    }
  }

  private final Recovery inner;
  private final Decision found;
  private final ChannelModes modes;
  private final float gain;
  private final Matrix scaled;
  private final float[] energies;
  private final SparseRows coefficients;
  private final SparseRows channels;

  private ModalRecovery(ReceiverBelief belief, ReceiverBelief ideal, Recovery inner) {
    Dimensions dimensions = ideal.dimensions();
    this.inner = inner;
    this.found = new Decision(dimensions);
    this.modes = belief.noise().modes();
    this.gain = gainOf(belief);
    this.scaled =
        Matrix.zeros(dimensions.pilotLength(), dimensions.antennas(), dimensions.complex());
    this.energies = new float[dimensions.columns()];
    this.coefficients = new SparseRows(dimensions.planes(), dimensions.columns());
    this.channels = new SparseRows(dimensions.planes(), 0);
  }

  /** {@code inner} was built for {@code ideal}, which stands for {@code belief}. */
  static Recovery of(ReceiverBelief belief, ReceiverBelief ideal, Recovery inner) {
    return inner instanceof Genie genie
        ? new OfGenie(belief, ideal, genie)
        : new ModalRecovery(belief, ideal, inner);
  }

  /** The algorithm, built for so many modes. */
  public static Recovery of(
      ReceiverBelief belief, int rank, Function<ReceiverBelief, Recovery> algorithm) {
    ReceiverBelief ideal = belief.withModes(rank);
    return of(belief, ideal, algorithm.apply(ideal));
  }

  /** What Y is multiplied by to undo the gain of a converter that the receiver knows of. */
  public static float gainOf(ReceiverBelief belief) {
    return (float) (1 + belief.propagation().impairments().adc().map(Adc::noiseShare).orElse(0.0));
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    Floats.scale(gain, observation.data(), 0, scaled.data(), 0, scaled.data().length);
    found.begin(decision.prior(), decision.deadline());
    inner.recover(scaled, found);
    int rank = found.layout().rank();
    for (int column = 0; column < decision.scores().length; column++) {
      decision.scores()[column] = found.scores()[column * rank];
    }
    if (found.status() == Decision.Status.FAILED) {
      decision.fail(found.work());
    } else if (found.hasSignal()) {
      Matrix signal = found.signal();
      Floats.rowEnergies(signal.data(), 0, signal.planes(), signal.rows(), energies);
      coefficients.resize(
          Floats.indicesAbove(0, energies, energies.length, coefficients.columns()));
      coefficients.gatherFrom(signal.data(), 0, signal.rows());
      modes.sum(coefficients, rank, modes.signalRow(), channels);
      channels.writeTo(decision.signal());
      decision.finish(found.status(), found.residualEnergy(), found.work());
    } else {
      decision.finishDetection(found.residualEnergy(), found.work());
    }
  }
}

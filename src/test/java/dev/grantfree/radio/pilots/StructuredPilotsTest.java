package dev.grantfree.radio.pilots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.kernel.Equations;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructuredPilotsTest {
  private static final Scenario CELL =
      Fixtures.small("cell={channel=rayleigh, pilot-length=61}", "traffic.senders=6");

  @Property(tries = 40, seed = "1")
  void productsByFftAreThoseOfTheMatrix(
      @ForAll boolean dft,
      @ForAll @IntRange(min = 17, max = 34) int symbols,
      @ForAll @IntRange(min = 1, max = 75) int devices,
      @ForAll @IntRange(max = 2) int maxDelay,
      @ForAll @IntRange(max = 3) int sketch) {
    Rng rng = Rng.of(devices, "test");
    PilotKind kind = dft ? PilotKind.DFT : PilotKind.ZADOFF_CHU;
    Dictionary pilots =
        DelayedPilots.of(
            kind.draw(symbols, devices, maxDelay, true, rng),
            new ColumnLayout(devices, maxDelay + 1, 1));
    Equations fast =
        PilotOperators.create(pilots, 1, KernelKind.FFT, 1)
            .sketched(SketchKind.values()[sketch], 9)
            .get(0);
    PlainMatrix a = PlainMatrix.of(fast.sketch().applyTo(pilots.toMatrix()));
    Matrix z = Matrix.gaussian(a.rows(), 2, true, 1, rng);
    Multiplier multiplier = new Multiplier();

    assertThat(
            a.adjoint()
                .times(PlainMatrix.of(z))
                .relativeError(multiplier.multiply(fast.adjoint(), z)))
        .isLessThan(1e-4);
    for (int count : List.of(1, a.columns())) {
      SparseRows x = SparseRows.of(4, IntStream.range(a.columns() - count, a.columns()).toArray());
      rng.fillGaussian(x.values(), 1);
      Matrix dense = Matrix.zeros(a.columns(), 2, true);
      x.writeTo(dense);
      Matrix image = Matrix.zeros(a.rows(), 2, true);
      multiplier.addProduct(-2, fast.matrix(), x, image.data(), 0);
      assertThat(a.times(PlainMatrix.of(dense)).times(-2).relativeError(image)).isLessThan(1e-4);
    }
    Matrix inner = Matrix.zeros(1, 1, true);
    multiplier.innerProduct(fast.matrix(), a.columns() - 1, a.columns() / 3, inner.data());
    assertThat(
            a.column(a.columns() - 1)
                .adjoint()
                .times(a.column(a.columns() / 3))
                .minus(PlainMatrix.of(inner))
                .norm())
        .isLessThan(1e-3);
  }

  @Test
  void rowsOfTheDftAreOrthogonal() {
    PlainMatrix a =
        PlainMatrix.of(PilotKind.DFT.draw(12, 30, 0, true, Rng.of(1, "test")).toMatrix());
    PlainMatrix identity = PlainMatrix.of(12, 12, (i, j) -> new Complex(i.equals(j) ? 1 : 0));

    assertThat(a.times(a.adjoint()).minus(identity.times(30)).norm()).isLessThan(1e-3);
  }

  @Test
  void shiftsOfARootAreOrthogonalAndTwoRootsMeetAtTheRootOfTheLength() {
    PlainMatrix a =
        PlainMatrix.of(PilotKind.ZADOFF_CHU.draw(7, 42, 0, true, Rng.of(1, "test")).toMatrix());
    Complex[][] gram = a.adjoint().times(a).entries();

    for (int i = 0; i < 42; i++) {
      for (int j = 0; j < 42; j++) {
        assertThat(gram[i][j].abs())
            .isCloseTo(i == j ? 7 : i / 7 == j / 7 ? 0 : Math.sqrt(7), within(1e-4));
      }
    }
  }

  @Test
  void tooFewSequencesAreCounted() {
    Scenario chu = CELL.with("cell.pilots", "zadoff-chu");

    assertThatThrownBy(() -> chu.with("cell.pilot-length", 16))
        .hasMessageContaining("156 sequences of 16 symbols, for 256 devices");
    assertThatThrownBy(() -> chu.with("cell.max-delay", 14)).hasMessageContaining("240 sequences");
    assertThatThrownBy(() -> CELL.with("receiver.kernel", "fft"))
        .hasMessageContaining("needs cell.pilots = dft");
  }

  @ParameterizedTest
  @CsvSource({
    "dft, {algorithm=amp}",
    "zadoff-chu, {algorithm=omp}",
    "zadoff-chu, {algorithm=sbl}",
    "dft, '{threshold=posterior, layers=6}'",
    "dft, '{threshold=residual, period=2, sketch=count, layers=4}'",
    "zadoff-chu, '{threshold=residual, period=1, layers=3}'"
  })
  void aReceiverFindsByFftWhatItFindsWithTheStoredMatrix(String pilots, String receiver) {
    Scenario scenario = CELL.with("cell.pilots", pilots).with("receiver", receiver);

    double byFft = Slots.measure(scenario, 20, Measures.NMSE_DB);

    assertThat(scenario.newOperators().matrix()).isNotInstanceOf(Matrix.class);
    assertThat(byFft)
        .isLessThan(-30)
        .isCloseTo(
            Slots.measure(scenario.with("receiver.kernel", "direct"), 20, Measures.NMSE_DB),
            within(0.5));
  }
}

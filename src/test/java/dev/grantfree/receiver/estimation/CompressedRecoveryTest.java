package dev.grantfree.receiver.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.receiver.unfolded.posterior.PosteriorLayers;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CompressedRecoveryTest {
  @Property(tries = 10, seed = "1")
  void theRootHasTheCovarianceOfTheObservation(
      @ForAll boolean complex, @ForAll @IntRange(min = 1, max = 40) int symbols) {
    Matrix y = Matrix.gaussian(symbols, symbols + 7, complex, 1, Rng.of(symbols, "y"));
    PlainMatrix root = PlainMatrix.of(CompressedRecovery.root(y));
    PlainMatrix expected = PlainMatrix.of(y).times(PlainMatrix.of(y).adjoint());

    assertThat(root.times(root.adjoint()).minus(expected).norm())
        .isLessThan(1e-4 * expected.norm());
  }

  @Property(tries = 2, seed = "1")
  void compressionSavesWorkAndChangesNoEstimate(@ForAll boolean complex) {
    TestCell cell = TestCell.of(120, 24, 96, complex, 1).with(new Conditions(0.05, 1, 0.5));
    ReceiverBelief belief = cell.belief(KernelKind.DIRECT);
    Model model = StartingModels.posterior(new Schedule(2, SketchKind.SHORTLIST, 20, 6), true);
    Matrix y = cell.slot(0).observation();

    Decision whole = cell.recover(new PosteriorLayers(belief, model), y);
    Decision compressed = cell.recover(Slots.recovery(model, belief), y);

    assertThat(whole.signal().energy()).isPositive();
    assertThat(PlainMatrix.of(whole.signal()).relativeError(compressed.signal())).isLessThan(2e-3);
    assertThat(compressed.work()).isLessThan(whole.work() / 2);
  }
}

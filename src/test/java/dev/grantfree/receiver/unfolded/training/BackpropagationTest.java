package dev.grantfree.receiver.unfolded.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.PlainPsista;
import dev.grantfree.testing.TestCell;
import java.util.List;
import java.util.function.DoubleSupplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BackpropagationTest {
  @Property(tries = 32, seed = "1")
  void gradientsMatchFiniteDifferencesOfAPlainReference(
      @ForAll boolean gram,
      @ForAll boolean complex,
      @ForAll @IntRange(min = 1, max = 2) int antennas,
      @ForAll boolean blocks,
      @ForAll boolean fixed) {
    ThresholdRule rule = fixed ? ThresholdRule.FIXED : ThresholdRule.RESIDUAL;
    TestCell quiet = TestCell.of(45, 26, antennas, complex, 1);
    TestCell cell = quiet.with(quiet.conditions().withActivity(0.15));
    Matrix sketch = Matrix.gaussian(11, 26, false, 1.0 / 11, Rng.of(1, "sketch"));
    Schedule schedule =
        new Schedule(2, blocks ? SketchKind.ROW_BLOCKS : SketchKind.GAUSSIAN, 11, 4);
    Model model = Model.uniform(schedule, rule, 0.012, rule == ThresholdRule.FIXED ? 0.1 : 1.2);
    ReceiverBelief belief = cell.belief(gram ? KernelKind.GRAM : KernelKind.DIRECT);
    List<Transmission> batch = List.of(cell.slot(0), cell.slot(1));

    Backpropagation.Gradient gradient =
        new Backpropagation(
                blocks ? belief : cell.belief(belief.operators().kind(), sketch), schedule)
            .gradient(model, batch);

    DoubleSupplier loss =
        () ->
            batch.stream()
                .mapToDouble(slot -> error(cell, model, sketch, slot))
                .average()
                .orElseThrow();
    assertThat(gradient.loss()).isCloseTo(loss.getAsDouble(), within(1e-4));
    for (int t = 0; t < 4; t++) {
      assertThat(gradient.eta()[t] * model.eta()[t])
          .isCloseTo(byLogOf(model.eta(), t, loss), within(1e-4));
      assertThat(gradient.lambda()[t] * model.lambda()[t])
          .isCloseTo(byLogOf(model.lambda(), t, loss), within(1e-4));
    }
  }

  private static double error(TestCell cell, Model model, Matrix sketch, Transmission slot) {
    Matrix truth = Matrix.zeros(45, cell.dimensions().antennas(), cell.dimensions().complex());
    slot.signal().writeTo(truth);
    PlainMatrix estimate = PlainPsista.run(model, cell.pilots(), sketch, slot.observation());
    return estimate.minus(PlainMatrix.of(truth)).norm();
  }

  private static double byLogOf(double[] parameters, int index, DoubleSupplier loss) {
    double value = parameters[index];
    parameters[index] = value * (1 + 1e-7);
    double above = loss.getAsDouble();
    parameters[index] = value * (1 - 1e-7);
    double below = loss.getAsDouble();
    parameters[index] = value;
    return (above - below) / 2e-7;
  }
}

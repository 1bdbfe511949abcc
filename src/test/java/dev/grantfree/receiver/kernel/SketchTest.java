package dev.grantfree.receiver.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.testing.PlainMatrix;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SketchTest {
  private final Rng rng = Rng.of(1, "test");

  @Test
  void countSketchActsAsAMatrixWithOneSignInEachColumn() {
    Sketch sketch = Sketch.count(7, 40, rng);
    Matrix identity = Matrix.zeros(40, 40, false);
    IntStream.range(0, 40).forEach(i -> identity.set(i, i, 1, 0));
    Matrix source = Matrix.gaussian(40, 3, true, 1, rng);

    Matrix s = sketch.applyTo(identity);

    assertThat(IntStream.range(0, 40).mapToDouble(s::columnEnergy)).containsOnly(1.0);
    assertThat(s.data()).containsOnly(-1, 0, 1);
    assertThat(
            PlainMatrix.of(s).times(PlainMatrix.of(source)).relativeError(sketch.applyTo(source)))
        .isLessThan(1e-6);
  }

  @Test
  void randomSketchesKeepEnergyOnAverage() {
    Matrix source = Matrix.gaussian(200, 200, false, 1, rng);

    assertThat(Sketch.gaussian(50, 200, rng).applyTo(source).energy())
        .isCloseTo(source.energy(), withinPercentage(6));
    assertThat(Sketch.count(50, 200, rng).applyTo(source).energy())
        .isCloseTo(source.energy(), withinPercentage(6));
  }
}

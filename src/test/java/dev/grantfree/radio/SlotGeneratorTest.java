package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.TestCell;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlotGeneratorTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void slotsHaveTheStatedActivityPowerAndNoise(boolean complex) {
    TestCell cell = TestCell.of(60, 20, 2, complex, 1).with(new Conditions(0.2, 3, 0.5));
    PlainMatrix pilots = PlainMatrix.of(cell.pilots());
    double senders = 0;
    double signal = 0;
    double noise = 0;
    for (int i = 0; i < 400; i++) {
      Transmission slot = cell.slot(i);
      Matrix x = Matrix.zeros(60, 2, complex);
      slot.signal().writeTo(x);
      senders += slot.signal().size();
      signal += x.energy();
      noise +=
          Math.pow(
              PlainMatrix.of(slot.observation()).minus(pilots.times(PlainMatrix.of(x))).norm(), 2);
    }

    assertThat(senders / (400 * 60)).isCloseTo(0.2, withinPercentage(4));
    assertThat(signal / (senders * 2)).isCloseTo(3, withinPercentage(4));
    assertThat(noise / (400 * 20 * 2)).isCloseTo(0.5, withinPercentage(4));
  }
}

package dev.grantfree.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class DistributionTest {
  @Property(tries = 200, seed = "1")
  void mergedQuantilesLieWithinATenthOfAPercentOfTheSortedSamples(
      @ForAll @Size(min = 1, max = 300) List<@LongRange(max = 1L << 55) Long> values,
      @ForAll @DoubleRange(min = 0.01, max = 1) double share) {
    List<Samples> halves = List.of(Samples.fine(), Samples.fine());
    for (int i = 0; i < values.size(); i++) {
      halves.get(i % 2).add(values.get(i), 1);
    }
    Distribution merged = halves.get(0).distribution().plus(halves.get(1).distribution());
    long exact = values.stream().sorted().toList().get((int) Math.ceil(share * values.size()) - 1);

    assertThat(merged.samples()).isEqualTo(values.size());
    assertThat(merged.quantile(share).orElseThrow()).isBetween(exact, exact + exact / 1000);
    assertThat(merged.quantile(1)).hasValue(Collections.max(values));
  }

  @Test
  void hasNoFiguresWithoutSamples() {
    Distribution none = Samples.fine().distribution();

    assertThat(none.quantile(0.5)).isEmpty();
    assertThat(none.mean()).isEmpty();
  }
}

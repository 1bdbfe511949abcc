package dev.grantfree.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.collections4.CollectionUtils;

class TopKTest {
  /** Scores take few values, so most cases have ties. The reference tries every order of them. */
  @Property(tries = 150, seed = "1")
  void itMissesWhatSortingDoesOnAverageOverAllTieBreaks(@ForAll long seed) {
    Random random = new Random(seed);
    float[] scores = new float[6];
    for (int i = 0; i < scores.length; i++) {
      scores[i] = random.nextInt(4);
    }
    int[] senders =
        IntStream.range(0, scores.length).filter(device -> random.nextBoolean()).toArray();

    double missed = 0;
    for (List<Integer> order : CollectionUtils.permutations(List.of(0, 1, 2, 3, 4, 5))) {
      missed +=
          order.stream()
              .sorted(Comparator.comparingDouble(device -> -scores[device]))
              .skip(senders.length)
              .filter(device -> Arrays.binarySearch(senders, device) >= 0)
              .count();
    }
    assertThat(TopK.missed(senders, scores)).isCloseTo(missed / 720, within(1e-9));
  }
}

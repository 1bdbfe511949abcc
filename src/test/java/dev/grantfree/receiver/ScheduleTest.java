package dev.grantfree.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
  /** The paper's two tables at T = 40: n, P, and the counts for l = m/2, m/4, m/8 and m/16. */
  @ParameterizedTest
  @CsvSource({
    "1024, 1, 83988480, 83988480, 83988480, 83988480",
    "1024, 2, 63022080, 52538880, 47297280, 44676480",
    "1024, 3, 56732160, 43104000, 36289920, 32882880",
    "1024, 5, 50442240, 33669120, 25282560, 21089280",
    "1024, 8, 47297280, 28951680, 19778880, 15192480",
    "256, 1, 5268480, 5268480, 5268480, 5268480",
    "256, 2, 3959040, 3304320, 2976960, 2813280",
    "256, 3, 3566208, 2715072, 2289504, 2076720",
    "256, 5, 3173376, 2125824, 1602048, 1340160",
    "256, 8, 2976960, 1831200, 1258320, 971880"
  })
  void operationCountsMatchThePaper(
      int n, int period, long half, long quarter, long eighth, long sixteenth) {
    int m = n / 2;
    assertThat(
            IntStream.of(2, 4, 8, 16)
                .mapToObj(share -> new Schedule(period, SketchKind.GAUSSIAN, m / share, 40))
                .map(schedule -> schedule.operationCount(n, m)))
        .containsExactly(half, quarter, eighth, sixteenth);
  }

  @Test
  void sketchedIstaHasNoExactLayer() {
    Schedule schedule = new Schedule(Schedule.NEVER_EXACT, SketchKind.COUNT, 8, 5);

    assertThat(schedule.exactLayers()).isZero();
    assertThat(IntStream.range(0, 5)).noneMatch(schedule::isExact);
  }

  @Test
  void exactSchedulesAreEqualWhateverSketchWasNamed() {
    assertThat(new Schedule(1, SketchKind.COUNT, 64, 5)).isEqualTo(Schedule.exact(5));
  }
}

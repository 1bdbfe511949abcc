package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Matrix;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrainingScheduleTest {
  @Test
  void aRoundStartsEachPeriodAndEndsAFifthOfOneLater() {
    assertThat(events(new TrainingSchedule(true, 1000), 3100, 1))
        .containsExactly("start 1000", "end 1200", "start 2000", "end 2200", "start 3000");
  }

  @Test
  void aTrainerThatIsOffNeverStarts() {
    assertThat(events(new TrainingSchedule(false, 10), 100, 1)).isEmpty();
  }

  @Test
  void aSparseLogGetsARoundForEachNewSampleNotForEachPeriod() {
    assertThat(events(new TrainingSchedule(true, 5000), 3000 * 100_000L, 100_000)).hasSize(4);
  }

  @Test
  void theSampleIsFromTheLastQuarterOfThePeriod() {
    TrainingSchedule schedule = new TrainingSchedule(true, 5000);
    for (int slot = 0; slot <= 5000; slot++) {
      schedule.saw(numbered(slot));
    }
    assertThat(schedule.begin(5000).subList(128 - TrainingSchedule.RECENT, 128))
        .hasSize(32)
        .allMatch(observation -> observation.data()[0] >= 3750);
  }

  private static List<String> events(TrainingSchedule schedule, long slots, int step) {
    List<String> events = new ArrayList<>();
    for (long slot = 0; slot < slots; slot += step) {
      if (schedule.dueAt(slot)) {
        schedule.end();
        events.add("end " + slot);
      }
      schedule.saw(numbered(0));
      if (schedule.startsAt(slot)) {
        schedule.begin(slot);
        events.add("start " + slot);
      }
    }
    return events;
  }

  private static Matrix numbered(int slot) {
    return new Matrix(1, 1, false, new float[] {slot});
  }
}

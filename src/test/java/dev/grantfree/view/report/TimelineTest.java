package dev.grantfree.view.report;

import static dev.grantfree.testing.SlotRecords.dropped;
import static dev.grantfree.testing.SlotRecords.onTime;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.view.report.Timeline.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TimelineTest {
  @Property(tries = 40, seed = "1")
  void mergedBucketsEqualBucketsThatWereWideFromTheStart(
      @ForAll @IntRange(min = 1, max = 3000) int slots,
      @ForAll @IntRange(min = 16, max = 21) int buckets,
      @ForAll long seed) {
    Random random = new Random(seed);
    List<SlotRecord> records = new ArrayList<>();
    for (int slot = 0; slot < slots; slot++) {
      records.add(
          random.nextInt(5) == 0 ? dropped(0, slot) : onTime(0, slot, random.nextInt(9_000_000)));
    }
    Timeline merged = new Timeline(Span.WHOLE, buckets, 1, Measures.ofRuns());
    records.forEach(merged::add);

    Timeline direct =
        new Timeline(Span.WHOLE, buckets, (long) merged.curve(1).step(), Measures.ofRuns());
    Collections.shuffle(records, random);
    records.forEach(direct::add);

    assertThat(merged.curve(1)).isEqualTo(direct.curve(1));
    assertThat(merged.curve(1).points()).hasSizeBetween(Math.min(slots, buckets / 2 - 1), buckets);
  }

  @Test
  void aPointGivesThePercentilesAndSharesOfItsSlots() {
    Timeline timeline = new Timeline(Span.WHOLE, 16, 1250, Measures.ofRuns());
    for (int slot = 0; slot < 1250; slot++) {
      timeline.add(slot < 1000 ? onTime(0, slot, 5000L * (slot + 1)) : dropped(0, slot));
    }

    Bucket.Moment point = timeline.curve(0.001).points().get(0);

    assertThat(point.p50()).isCloseTo(0.0025f, withinPercentage(3.2));
    assertThat(point.p99()).isCloseTo(0.00495f, withinPercentage(3.2));
    assertThat(point.dropped()).isEqualTo(0.2f);
    assertThat(point.missed()).isEqualTo(0.25f);
    assertThat(point.unheard()).isEqualTo(0.8f * 1 + 0.2f * 4);
    assertThat(point.nmseDb()).isEqualTo(-20f);
  }

  @Test
  void figuresWithNoSamplesAreAbsentRatherThanZero() {
    Timeline timeline = new Timeline(Span.WHOLE, 16, 1, Measures.ofRuns());
    timeline.add(dropped(0, 0));

    Bucket.Moment point = timeline.curve(1).points().get(0);

    assertThat(point).extracting("p50", "p99", "nmseDb", "missed").containsOnlyNulls();
  }

  @Test
  void aLongSilenceTakesNoRoom() {
    for (Span span : Span.values()) {
      Timeline timeline = new Timeline(span, 16, 1, Measures.ofRuns());
      timeline.add(onTime(0, 0, 1000));
      timeline.add(onTime(0, 1_000_000_000_000L, 1000));

      Timeline.Curve curve = timeline.curve(1);

      assertThat(curve.to()).isEqualTo(1_000_000_000_001.0);
      assertThat(curve.points())
          .hasSizeLessThanOrEqualTo(16)
          .filteredOn(point -> point.senders() > 0)
          .hasSize(span == Span.WHOLE ? 2 : 1);
    }
  }

  @Test
  void theRecentSpanForgetsOldSlotsEvenIfTheyComeLate() {
    Timeline timeline = new Timeline(Span.RECENT, 16, 10, Measures.ofRuns());
    for (int slot = 0; slot < 1000; slot++) {
      timeline.add(slot < 840 ? dropped(0, slot) : onTime(0, slot, 1000));
    }
    timeline.add(dropped(1, 839));

    Timeline.Curve curve = timeline.curve(1);

    assertThat(curve.from()).isEqualTo(840);
    assertThat(curve.points()).hasSize(16).allMatch(point -> point.dropped() == 0);
  }

  @Test
  void queuedPacketsAreCountedFromTheStartAlsoOnceBucketsAreForgotten() {
    Timeline timeline = new Timeline(Timeline.Span.RECENT, 16, 10, Measures.ofRuns());
    for (int slot = 0; slot < 1000; slot++) {
      // Each leaves one of its four packets waiting.
      timeline.add(onTime(0, slot, 1000));
    }
    timeline.add(onTime(1, 0, 1000));

    assertThat(timeline.curve(1).points())
        .extracting(Bucket.Moment::waiting)
        .startsWith(851L, 861L)
        .endsWith(1001L);
  }
}

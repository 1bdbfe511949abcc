package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/**
 * One cell's slots in 16 to 32 consecutive batches. Queues and retries tie a slot to its
 * neighbours, so only long batches count as independent samples. A run's length may be unknown
 * beforehand: batches merge in pairs as it goes on.
 */
public final class SlotBatches {
  private static final int MOST_BATCHES = 32;

  private final List<Measure> measures;
  private List<Batch> batches = new ArrayList<>();
  private long batchLength = 1;
  private long slots;

  private long lastSlot;
  private final long firstSlot;
  private final List<DeliveryLedger> deliveries;

  private record Batch(Tally tally, ScoreHistogram histogram) {}

  /** The slots before {@code firstSlot} are left out. */
  public SlotBatches(long firstSlot, long slotNanos, List<String> classes) {
    this.measures = ListUtils.union(Measures.ofCells(classes), List.of(Measures.UNKNOWN_WORK));
    this.firstSlot = firstSlot;
    this.lastSlot = firstSlot - 1;
    this.deliveries =
        Stream.concat(Stream.of(""), classes.stream())
            .map(name -> new DeliveryLedger(name, slotNanos))
            .toList();
  }

  /** The slots that were counted. */
  public long slots() {
    return slots;
  }

  public void add(SlotRecord slot) {
    if (slot.slot() < firstSlot) {
      return;
    }
    Batch current = currentBatch();
    Tally batch = current.tally;
    batch.add(slot);
    if (slot.score() != null) {
      current.histogram.add(slot.score().histogram());
    }
    slots++;
    double skipped = (double) (slot.slot() - lastSlot - 1);
    lastSlot = slot.slot();
    for (Measure measure : measures) {
      if (skipped > 0 && measure.unit() == Measure.Unit.PER_SLOT) {
        batch.add(measure, 0, skipped);
      }
    }
    deliveries.forEach(ledger -> ledger.add(slot, batch));
  }

  /** As {@link IndependentSlots#ratios}, with a quantile as one sample. Call once, at the end. */
  public static Map<Measure, Ratio> ratios(List<SlotBatches> cells, double falseAlarm) {
    cells.forEach(SlotBatches::finish);
    List<Sums> sums = sumsOfBatches(cells);
    Sums all = total(sums);
    Map<Measure, Ratio> ratios = new HashMap<>();
    boolean recovers = all.value(Measures.ON_TIME).isPresent();
    for (Measure measure : cells.get(0).measures) {
      if (recovers && measure.formula() instanceof Measure.FromScores scores) {
        ratios.put(measure, scores.read(histograms(cells), falseAlarm));
      } else if (measure.formula() instanceof Measure.Quantile) {
        all.value(measure).ifPresent(value -> ratios.put(measure, Ratio.EMPTY.plus(value, 1)));
      } else if (all.value(measure).isPresent()) {
        for (Sums batch : sums) {
          Sums.Sum sum = batch.of(measure);
          ratios.merge(measure, Ratio.EMPTY.plus(sum.numerator(), sum.denominator()), Ratio::plus);
        }
      }
    }
    return ratios;
  }

  /** The sums of all batches together. Call after {@link #ratios}. */
  public static Sums sums(List<SlotBatches> cells) {
    return total(sumsOfBatches(cells));
  }

  private static Sums total(List<Sums> sums) {
    return sums.stream().reduce(new Sums(Map.of()), Sums::plus);
  }

  private static List<Sums> sumsOfBatches(List<SlotBatches> cells) {
    return cells.stream()
        .flatMap(cell -> cell.batches.stream())
        .map(batch -> batch.tally.sums())
        .toList();
  }

  /** The scores of each batch. */
  public static List<ScoreHistogram> histograms(List<SlotBatches> cells) {
    return cells.stream().flatMap(cell -> cell.batches.stream()).map(Batch::histogram).toList();
  }

  private void finish() {
    List<Tally> tallies = batches.stream().map(Batch::tally).toList();
    deliveries.forEach(ledger -> ledger.finish(tallies, firstSlot, lastSlot));
  }

  private Batch currentBatch() {
    if (slots == MOST_BATCHES * batchLength) {
      List<Batch> merged = new ArrayList<>();
      for (int i = 0; i < MOST_BATCHES; i += 2) {
        batches.get(i).tally.add(batches.get(i + 1).tally);
        batches.get(i).histogram.add(batches.get(i + 1).histogram);
        merged.add(batches.get(i));
      }
      batches = merged;
      batchLength *= 2;
    }
    if (slots % batchLength == 0) {
      batches.add(new Batch(Tally.of(measures), ScoreHistogram.empty()));
    }
    return batches.get(batches.size() - 1);
  }
}

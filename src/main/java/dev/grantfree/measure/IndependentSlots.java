package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Adds up the scores of slots that do not depend on each other, each as one sample; or of stretches
 * of slots that do not.
 */
public final class IndependentSlots {

  static final int BATCHES = 32;

  private final Map<Measure, Ratio> ratios = new HashMap<>();
  private final List<ScoreHistogram> batches = new ArrayList<>();
  private final long stretch;
  private final List<SlotScore> unfinished = new ArrayList<>();
  private long slots;

  public IndependentSlots() {
    this(1);
  }

  /** So many slots in a row make one sample. */
  public IndependentSlots(long stretch) {
    this.stretch = stretch;
    Measures.ofIndependentSlots().forEach(measure -> ratios.put(measure, Ratio.EMPTY));
    ratios.put(Measures.UNKNOWN_WORK, Ratio.EMPTY);
  }

  public void add(SlotScore score) {
    if (slots / stretch == batches.size() && batches.size() < BATCHES) {
      batches.add(ScoreHistogram.empty());
    }
    batches.get((int) (slots++ / stretch % BATCHES)).add(score.histogram());
    unfinished.add(score);
    if (unfinished.size() == stretch) {
      endSample();
    }
  }

  private void endSample() {
    ratios.replaceAll(
        (measure, sums) ->
            measure.formula() instanceof Measure.Quotient quotient
                    && quotient.numerator() instanceof Measure.OfScore above
                    && quotient.denominator() instanceof Measure.OfScore below
                ? sums.plus(sum(above), sum(below))
                : sums);
    unfinished.clear();
  }

  private double sum(Measure.OfScore part) {
    double sum = 0;
    for (SlotScore score : unfinished) {
      sum += part.term().applyAsDouble(score);
    }
    return sum;
  }

  /** The value of a {@link Measure.Quotient}, in its unit; empty without samples. */
  public OptionalDouble value(Measure measure) {
    return measure.value(ratio(measure).sumA(), ratio(measure).sumB());
  }

  public Ratio ratio(Measure measure) {
    return ratios.getOrDefault(measure, Ratio.EMPTY);
  }

  /**
   * The sums of each quotient that has samples, and of each measure that is read from the scores.
   */
  public Map<Measure, Ratio> ratios(double falseAlarm) {
    if (!unfinished.isEmpty()) {
      endSample();
    }
    Map<Measure, Ratio> sampled = new HashMap<>(ratios);
    sampled.values().removeIf(ratio -> ratio.sumB() == 0);
    for (Measure measure : ratios.keySet()) {
      if (measure.formula() instanceof Measure.FromScores scores) {
        sampled.put(measure, scores.read(batches, falseAlarm));
      }
    }
    return sampled;
  }

  /** The scores so far, in independent batches. */
  public List<ScoreHistogram> histograms() {
    return List.copyOf(batches);
  }
}

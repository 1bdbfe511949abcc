package dev.grantfree.measure;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A figure that follows from slots' outcomes. {@link Measures} lists them all.
 *
 * @param name as a study spells it, such as "missed-detection", or "alarms/in-time" for a class
 * @param label for tables and axes, without the unit
 * @param note what it is taken over, such as "of senders"
 * @param loss null if {@code expect} judges it as it is reported
 */
public record Measure(
    String name,
    String label,
    String note,
    Unit unit,
    Formula formula,
    Set<Trait> traits,
    @Nullable Loss loss) {
  /** The pattern of a traffic class's name, which is safe in files, labels and keys. */
  public static final String CLASS_NAME = "[A-Za-z][A-Za-z0-9_-]{0,39}";

  /** What the quotient of a measure's two sums stands for. */
  public enum Unit {
    /** Events among trials, from 0 to 1. */
    SHARE,
    /** A ratio of energies, shown in dB. */
    DECIBELS,
    MILLISECONDS,
    /** A count over the slots that the clock went through, skipped ones included. */
    PER_SLOT,
    COUNT
  }

  /** How a measure differs from the usual one, which is shown everywhere and best when low. */
  public enum Trait {
    HIGHER_IS_BETTER,
    /** Left out of a run's summary, meters, pages and {@code expect}. */
    STUDIES_ONLY,
    /** Has no meaning for independent slots, which have no packets and no deadline. */
    CELLS_ONLY,
    INDEPENDENT_SLOTS_ONLY,
    /** A measure with a {@code NEEDS_} trait applies only to runs that have what it names. */
    NEEDS_RECOVERY,
    NEEDS_PREAMBLES,
    NEEDS_BARRING,
    NEEDS_DELAYS,
    NEEDS_DATA,
    NEEDS_DELIVERY_TIME,
    /** Its name in summary.json says that it is counted for each packet. */
    PER_PACKET,
    /** Left out of a study's short tables. */
    DETAIL
  }

  /** How slots add up to a measure. */
  public sealed interface Formula {}

  /** Read from all devices' scores when a study's trial ends, so for studies only. */
  @FunctionalInterface
  public non-sealed interface FromScores extends Formula {
    /**
     * {@link Ratio#EMPTY} if the scores cannot tell.
     *
     * @param batches of slots, which are independent of each other
     * @param falseAlarm the rate that the scenario asks for
     */
    Ratio read(List<ScoreHistogram> batches, double falseAlarm);
  }

  /** The sum of the numerators over the sum of the denominators. */
  public record Quotient(
      ToDoubleFunction<SlotRecord> numerator, ToDoubleFunction<SlotRecord> denominator)
      implements Formula {}

  /** A term that needs only a slot's score, so that it serves independent slots too. */
  record OfScore(ToDoubleFunction<SlotScore> term) implements ToDoubleFunction<SlotRecord> {
    @Override
    public double applyAsDouble(SlotRecord slot) {
      SlotScore score = slot.score();
      return score == null ? 0 : term.applyAsDouble(score);
    }
  }

  /** A quantile of durations, of which a slot may give any number, in nanoseconds. */
  public record Quantile(double share, BiConsumer<SlotRecord, Durations> durations)
      implements Formula {}

  /** Takes the samples of a quantile. */
  @FunctionalInterface
  public interface Durations {
    void add(long nanos, long count);
  }

  /**
   * What a slot's losses count as in {@code expect}, for a measure that is reported over recovered
   * slots or delivered packets: so many errors of a quotient, or so many endless durations of a
   * quantile.
   *
   * @param words follow the count, such as "senders in lost slots as missed"
   */
  public record Loss(ToDoubleFunction<SlotRecord> count, String words) {}

  /** A measure to which slots add nothing, until it is given a {@link Formula}. */
  public static Measure of(String name, String label, String note, Unit unit) {
    return new Measure(name, label, note, unit, new Quotient(slot -> 0, slot -> 0), Set.of(), null);
  }

  public Measure overSlots(ToDoubleFunction<SlotRecord> above, ToDoubleFunction<SlotRecord> below) {
    return by(new Quotient(above, below));
  }

  public Measure overRecoveredSlots(
      ToDoubleFunction<SlotScore> above, ToDoubleFunction<SlotScore> below) {
    return overSlots(new OfScore(above), new OfScore(below));
  }

  public Measure quantile(double share, BiConsumer<SlotRecord, Durations> durations) {
    return by(new Quantile(share, durations));
  }

  public Measure fromScores(FromScores reading) {
    return by(reading);
  }

  private Measure by(Formula given) {
    return new Measure(name, label, note, unit, given, traits, loss);
  }

  public Measure with(Trait... given) {
    return new Measure(name, label, note, unit, formula, Set.of(given), loss);
  }

  public Measure countingLost(ToDoubleFunction<SlotRecord> count, String words) {
    return new Measure(name, label, note, unit, formula, traits, new Loss(count, words));
  }

  /** The same over the packets of one traffic class. */
  Measure ofClass(String trafficClass) {
    UnaryOperator<ToDoubleFunction<SlotRecord>> own =
        term -> slot -> term.applyAsDouble(slot.ofClass(trafficClass));
    Formula ofClass =
        formula instanceof Quantile quantile
            ? new Quantile(
                quantile.share(),
                (slot, durations) ->
                    quantile.durations().accept(slot.ofClass(trafficClass), durations))
            : new Quotient(
                own.apply(((Quotient) formula).numerator()),
                own.apply(((Quotient) formula).denominator()));
    return new Measure(
        trafficClass + "/" + name,
        label + ", " + trafficClass,
        note.replace("all ", "its "),
        unit,
        ofClass,
        traits,
        loss == null ? null : new Loss(own.apply(loss.count()), loss.words()));
  }

  public boolean isOfClass() {
    return name.contains("/");
  }

  /** Empty for a measure of the whole cell. */
  public String trafficClass() {
    return isOfClass() ? StringUtils.substringBefore(name, "/") : "";
  }

  /** Its name without any class. */
  public String ownName() {
    return name.substring(name.indexOf('/') + 1);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether a default run lacks it, so that tables leave it out unless it has a value. */
  public boolean optional() {
    return is(Trait.NEEDS_PREAMBLES)
        || is(Trait.NEEDS_BARRING)
        || is(Trait.NEEDS_DELAYS)
        || is(Trait.NEEDS_DATA)
        || is(Trait.NEEDS_DELIVERY_TIME);
  }

  /** Its place in summary.json, as a JSON pointer. */
  public String summaryPointer() {
    String block = isOfClass() ? "/classes/" + trafficClass() : is(Trait.NEEDS_DATA) ? "/data" : "";
    return block + "/" + ownName().replace('-', '_') + (is(Trait.PER_PACKET) ? "_per_packet" : "");
  }

  /** Its key in {@code expect}, where a duration brings its own unit. */
  public String expectKey() {
    return (isOfClass() ? "classes." + trafficClass() + "." : "")
        + ownName().replaceFirst("-ms$", "");
  }

  /** The whole key of its limit. */
  public String limitKey() {
    return "expect."
        + expectKey()
        + (is(Trait.NEEDS_DELIVERY_TIME) && !isOfClass() ? ".share" : "");
  }

  public String labelInSentence() {
    return inSentence(label);
  }

  /** A label in lower case, unless it starts with an abbreviation. */
  public static String inSentence(String label) {
    return label.matches("\\p{Lu}{2}.*") ? label : StringUtils.uncapitalize(label);
  }

  /** The label with its unit. */
  public String heading() {
    return label + (unit == Unit.DECIBELS ? " (dB)" : unit == Unit.MILLISECONDS ? " (ms)" : "");
  }

  /** The heading, and for a share what it is taken over. */
  public String axisLabel() {
    return heading() + (unit == Unit.SHARE && !note.isEmpty() ? " (share " + note + ")" : "");
  }

  /** In the measure's unit; absent, never 0, where there were no samples. */
  public OptionalDouble value(double numerator, double denominator) {
    OptionalDouble ratio = Ratios.of(numerator, denominator);
    return unit == Unit.DECIBELS ? ratio.stream().map(r -> 10 * Math.log10(r)).findFirst() : ratio;
  }

  public Interval estimate(List<Ratio> replications) {
    Interval ratio =
        unit == Unit.SHARE
            ? Ratio.rateAcross(replications)
            : Ratio.across(replications, Ratio::positive);
    return unit == Unit.DECIBELS ? ratio.decibels() : ratio;
  }
}

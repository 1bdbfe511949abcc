package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.Choice;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The results of one cell, or of several together.
 *
 * @param sums of every measure of a run
 * @param falseAlarms among silent devices, with each recovered slot as a sample
 * @param byDistance from the base station outwards; empty unless devices have places
 * @param choices the configurations that served, the most used first
 */
public record Totals(
    long devices,
    SlotTotals slots,
    PacketTotals packets,
    Sums sums,
    Ratio falseAlarms,
    ScoreHistogram histogram,
    List<Rings.Band> byDistance,
    List<Usage> choices,
    long trainerRounds,
    long trainerAccepted) {
  /** How many slots one configuration served. */
  public record Usage(Choice choice, long slots) {
    public String label() {
      return choice.fullLabel();
    }
  }

  public Totals plus(Totals other) {
    Map<Choice, Long> served = new HashMap<>();
    Stream.concat(choices.stream(), other.choices.stream())
        .forEach(usage -> served.merge(usage.choice, usage.slots, Long::sum));
    return new Totals(
        devices + other.devices,
        slots.plus(other.slots),
        packets.plus(other.packets),
        sums.plus(other.sums),
        falseAlarms.plus(other.falseAlarms),
        histogram.plus(other.histogram),
        IntStream.range(0, byDistance.size())
            .mapToObj(ring -> byDistance.get(ring).plus(other.byDistance.get(ring)))
            .toList(),
        ranked(served),
        trainerRounds + other.trainerRounds,
        trainerAccepted + other.trainerAccepted);
  }

  static List<Usage> ranked(Map<Choice, Long> served) {
    return served.entrySet().stream()
        .map(entry -> new Usage(entry.getKey(), entry.getValue()))
        .sorted(
            Comparator.comparingLong(Usage::slots).reversed().thenComparing(usage -> usage.label()))
        .toList();
  }
}

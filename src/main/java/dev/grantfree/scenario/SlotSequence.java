package dev.grantfree.scenario;

import dev.grantfree.core.Rng;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Traffic;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * A cell's slots in order, with the scenario's traffic, changes and fading, but with no queue and
 * no retry. A device sends in each slot in which it has a new packet. One instance belongs to one
 * thread.
 */
public final class SlotSequence {
  /** A device's next packet, and those after it. */
  private record Next(long slot, int device, Arrivals later) {}

  // Cells of a run have numbers from 0, so these have other slots than any run.
  private static final int TEST_CELL = -1;
  private static final int TRAINING_CELL = -2;

  private final Scenario scenario;
  private final TrueUplink truth;
  private final int cell;
  private final Traffic traffic;
  private final Queue<Next> upcoming =
      new PriorityQueue<>(Comparator.comparingLong(Next::slot).thenComparingInt(Next::device));
  private long nextSlot = Long.MAX_VALUE;

  /** Without {@code training}, its slots are those that a study tests on. */
  public SlotSequence(Scenario scenario, TrueUplink truth, boolean training) {
    this.scenario = scenario;
    this.cell = training ? TRAINING_CELL : TEST_CELL;
    this.truth = truth.inCell(cell);
    this.traffic = TrafficFactory.create(scenario, note -> {}).forCell(cell);
  }

  /** Quick for rising numbers; an earlier slot starts the sequence anew. */
  public Transmission slot(long index) {
    if (index < nextSlot) {
      upcoming.clear();
      for (int device = 0; device < scenario.cell().devices(); device++) {
        Arrivals arrivals = traffic.arrivals(device, 0);
        upcoming.add(new Next(arrivals.next(), device, arrivals));
      }
    }
    nextSlot = index + 1;
    IntStream.Builder senders = IntStream.builder();
    while (upcoming.element().slot() <= index) {
      Next next = upcoming.remove();
      if (next.slot() == index) {
        senders.add(next.device());
      }
      upcoming.add(new Next(next.later().next(), next.device(), next.later()));
    }
    return SlotGenerator.transmit(
        truth,
        senders.build().distinct().toArray(),
        scenario.conditionsAt(index),
        index,
        Rng.split(scenario.seed(), "air", cell, index));
  }
}

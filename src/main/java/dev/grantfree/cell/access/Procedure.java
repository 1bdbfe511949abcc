package dev.grantfree.cell.access;

import dev.grantfree.adapt.barring.PreambleBacklog;
import dev.grantfree.cell.device.Packet;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.Contention;
import dev.grantfree.scenario.RandomAccessSettings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One opportunity of random access, from the choice of preambles to the last message. */
record Procedure(RandomAccessSettings settings, boolean twoStep) {
  private static final long SUBFRAME_NANOS = 1_000_000;

  /**
   * What an opportunity gave.
   *
   * @param busyPreambles the base station's only measure of the load: the preambles that it
   *     detected, and those in which it found the energy of a collision
   */
  record Opportunity(Contention contention, int busyPreambles) {}

  /** The senders an opportunity that barring aims at. */
  double bestLoad() {
    return PreambleBacklog.bestLoad(settings.preambles(), settings.grants());
  }

  /**
   * Decides an opportunity that has no signal. Both schemes draw the same preambles from one {@code
   * seed}.
   */
  Opportunity contend(List<Packet> sent, long seed) {
    Rng air = Rng.of(seed, "preambles");
    int[] preambles = choose(sent.size(), air);
    Rng messages = Rng.of(seed, "messages");
    int[] chosenBy = new int[settings.preambles()];
    int[] lastSender = new int[settings.preambles()];
    for (int sender = 0; sender < sent.size(); sender++) {
      chosenBy[preambles[sender]]++;
      lastSender[preambles[sender]] = sender;
    }
    long[] doneNanos = new long[sent.size()];
    Arrays.fill(doneNanos, Contention.UNANSWERED);
    int collisions = 0;
    int heard = 0;
    // Grants go out in the order of the preambles, which favours no device.
    for (int preamble = 0; preamble < chosenBy.length; preamble++) {
      int sender = lastSender[preamble];
      if (chosenBy[preamble] > 1) {
        collisions++;
      } else if (chosenBy[preamble] == 1
          && air.nextDouble() < settings.detectionAt(sent.get(sender).retries() + 1)) {
        heard++;
        if (heard <= settings.grants()) {
          doneNanos[sender] = responseNanos(heard) + afterResponseNanos(messages);
        }
      }
    }
    return new Opportunity(
        new Contention(settings.preambles(), collisions, doneNanos, false), heard + collisions);
  }

  /** Draws a preamble for each sender. */
  int[] choose(int senders, Rng rng) {
    return IntStream.generate(() -> rng.nextInt(settings.preambles())).limit(senders).toArray();
  }

  /**
   * When the procedure of the sender with this rank among the responses ends, if its payload was
   * decoded. No response goes out before the receiver's result.
   */
  long doneNanos(int rank, long resultNanos, Rng rng) {
    RandomAccessSettings.Repeat repeat = settings.repeat();
    return Math.max(responseNanos(rank), resultNanos)
        + (twoStep
            ? 0
            : settings.handshake().toNanos()
                + rng.nextGeometric(1 - repeat.chance()) * repeat.message4().toNanos());
  }

  /** The responses fill the window's subframes evenly, from the first on. */
  private long responseNanos(int rank) {
    long window = settings.responseWindow().toNanos();
    long subframes = (window * rank / settings.grants() + SUBFRAME_NANOS - 1) / SUBFRAME_NANOS;
    return settings.responseDelay().toNanos() + Math.min(window, subframes * SUBFRAME_NANOS);
  }

  /** Two-step access falls back to messages 3 and 4 if its payload was lost. */
  private long afterResponseNanos(Rng rng) {
    RandomAccessSettings.Repeat repeat = settings.repeat();
    if (twoStep && rng.nextDouble() >= repeat.chance()) {
      return 0;
    }
    return settings.handshake().toNanos()
        + rng.nextGeometric(1 - repeat.chance()) * repeat.message3().toNanos()
        + rng.nextGeometric(1 - repeat.chance()) * repeat.message4().toNanos();
  }
}

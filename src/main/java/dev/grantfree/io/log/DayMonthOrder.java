package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.io.log.LogOptions.DateOrder;
import dev.grantfree.io.log.time.WrittenTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Settles whether 01/02/2024 has the day or the month first, from any record of the log. Until then
 * such dates are read day first, and the other reading is kept as a difference in days.
 */
final class DayMonthOrder {
  private @Nullable DateOrder order;
  private String settledBy = "traffic.trace.date-order";
  private short[] daysIfMonthFirst = new short[0];
  private int undecided;
  private String firstDoubt = "";
  private boolean dotted = true;

  DayMonthOrder(Optional<DateOrder> asked) {
    this.order = asked.orElse(null);
  }

  /** The time to store for packet number {@code packet}, until {@link #settle} corrects it. */
  long read(WrittenTime time, int packet, Supplier<String> place) {
    if (time.dayFirst() == time.monthFirst()) {
      return time.dayFirst();
    }
    if (time.dayFirst() == WrittenTime.INVALID || time.monthFirst() == WrittenTime.INVALID) {
      learn(
          time.dayFirst() == WrittenTime.INVALID ? DateOrder.MONTH_FIRST : DateOrder.DAY_FIRST,
          place);
    } else if (order == null) {
      remember(time, packet, place);
    }
    return order == DateOrder.MONTH_FIRST ? time.monthFirst() : time.dayFirst();
  }

  /**
   * Corrects the packets' times and says how. If the order is still unknown and would change the
   * gaps between packets, it refuses the log.
   */
  Optional<String> settle(PacketList packets) {
    if (undecided == 0) {
      return Optional.empty();
    }
    if (order == DateOrder.MONTH_FIRST) {
      IntStream.range(0, undecided)
          .forEach(packet -> packets.shift(packet, daysIfMonthFirst[packet] * WrittenTime.DAY));
    }
    if (order != null) {
      return Optional.of("Dates are " + Names.of(order) + ", as " + settledBy + " shows.");
    }
    boolean sameGaps =
        undecided == packets.size()
            && IntStream.range(0, undecided)
                .allMatch(packet -> daysIfMonthFirst[packet] == daysIfMonthFirst[0]);
    if (!sameGaps && !dotted) {
      throw new BadInputException(
          firstDoubt
              + " may have the day or the month first, and no other row settles it;"
              + " set traffic.trace.date-order to day-first or month-first");
    }
    return Optional.of(
        "Dates were read day-first"
            + (sameGaps ? "; month-first would replay the same." : ", as they have dots."));
  }

  private void learn(DateOrder shown, Supplier<String> place) {
    if (order == null) {
      order = shown;
      settledBy = place.get();
    } else if (order != shown) {
      throw BadInputException.formatted(
          "%s can only be %s, but %s is %s",
          place.get(), Names.of(shown), settledBy, Names.of(order));
    }
  }

  private void remember(WrittenTime time, int packet, Supplier<String> place) {
    if (undecided == 0) {
      firstDoubt = place.get();
    }
    if (packet >= daysIfMonthFirst.length) {
      daysIfMonthFirst = Arrays.copyOf(daysIfMonthFirst, 2 * packet + 16);
    }
    daysIfMonthFirst[packet] = (short) ((time.monthFirst() - time.dayFirst()) / WrittenTime.DAY);
    undecided = packet + 1;
    dotted &= time.dotted();
  }
}

package dev.grantfree.study;

import java.time.Duration;
import java.util.Optional;

/**
 * How far a batch of units has come.
 *
 * @param done the finished units, those {@code resumed} from an earlier start included
 * @param timeLeft empty until a unit has finished in this start
 */
public record UnitProgress(
    String batch, int done, int resumed, int total, Optional<Duration> timeLeft) {}

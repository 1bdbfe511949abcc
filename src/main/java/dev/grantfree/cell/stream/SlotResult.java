package dev.grantfree.cell.stream;

import dev.grantfree.measure.Contention;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Timing;
import dev.grantfree.receiver.Choice;
import org.jspecify.annotations.Nullable;

/**
 * What became of a slot. Each gets exactly one, also if it is dropped.
 *
 * @param detected the devices that the receiver found; none if it gave no result
 * @param usualEntry the catalogue entry that served most of the cell's slots when this one came
 * @param contention null unless the slot is one of random access
 */
public record SlotResult(
    int cell,
    long slot,
    Outcome outcome,
    Timing timing,
    @Nullable Choice choice,
    @Nullable SlotScore score,
    int[] detected,
    int usualEntry,
    @Nullable Contention contention) {}

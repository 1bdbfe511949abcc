package dev.grantfree.cell.observer;

import java.util.List;
import java.util.OptionalLong;

/**
 * What is known of a run, beyond its scenario, when its first slot is about to begin.
 *
 * @param cells the indices of the cells that run here
 * @param slots the slots planned for each cell; empty if unlimited
 * @param listsPackets whether each packet's fate is reported, for packets.csv
 */
public record RunInfo(
    List<Integer> cells,
    String kernel,
    OptionalLong slots,
    List<String> warnings,
    boolean listsPackets) {}

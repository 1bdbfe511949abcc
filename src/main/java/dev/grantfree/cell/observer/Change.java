package dev.grantfree.cell.observer;

/**
 * A change to a running cell.
 *
 * @param setting what changed, such as "budget" or "alarm-storm"
 * @param live true if it came from {@link LiveControls}, false if from the scenario
 */
public record Change(int cell, long slot, String setting, String value, boolean live) {}

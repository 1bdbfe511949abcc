package dev.grantfree.cell.access;

import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Traffic;

/** What is prepared once, and shared by all cells of a run. */
public record RunSetup(Scenario scenario, Traffic traffic, AccessScheme scheme) {}

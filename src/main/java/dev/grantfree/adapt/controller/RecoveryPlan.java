package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.CatalogueEntry;

/**
 * How one slot is to be recovered.
 *
 * @param threshold the score above which a device counts as detected, at this slot's load
 */
public record RecoveryPlan(CatalogueEntry entry, double threshold, long expectedNanos) {}

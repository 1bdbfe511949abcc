package dev.grantfree.adapt.controller;

import dev.grantfree.receiver.Configuration;

/** A trained configuration, with its validated accuracy and the cost that is expected now. */
public record Rating(Configuration choice, double nmseDb, long costNanos) {}

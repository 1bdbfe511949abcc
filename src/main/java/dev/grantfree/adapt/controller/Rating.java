package dev.grantfree.adapt.controller;

import dev.grantfree.receiver.Choice;

/** A trained configuration, with its validated accuracy and the cost that is expected now. */
public record Rating(Choice choice, double nmseDb, long costNanos) {}

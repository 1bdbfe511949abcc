/** Chooses a configuration for each slot, by its budget and its load. */
@NullMarked
package dev.grantfree.adapt.controller;

import org.jspecify.annotations.NullMarked;

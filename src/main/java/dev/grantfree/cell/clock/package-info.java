/**
 * Real and virtual time: all that differs between the two is behind {@link
 * dev.grantfree.cell.clock.Pacing}.
 */
@NullMarked
package dev.grantfree.cell.clock;

import org.jspecify.annotations.NullMarked;

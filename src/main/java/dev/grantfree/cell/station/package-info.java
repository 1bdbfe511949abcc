/**
 * A cell's base station: the source of its slots, which also settles their packets and asks for
 * training.
 */
@NullMarked
package dev.grantfree.cell.station;

import org.jspecify.annotations.NullMarked;

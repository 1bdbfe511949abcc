/** Relearns a catalogue as the cell changes. */
@NullMarked
package dev.grantfree.adapt.trainer;

import org.jspecify.annotations.NullMarked;

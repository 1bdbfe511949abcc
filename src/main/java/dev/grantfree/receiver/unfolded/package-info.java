/** The ISTA family: its settings, and the configurations that {@code auto} chooses from. */
@NullMarked
package dev.grantfree.receiver.unfolded;

import org.jspecify.annotations.NullMarked;

/** Learns the layers' steps and thresholds on the cell's own pilots. */
@NullMarked
package dev.grantfree.receiver.unfolded.training;

import org.jspecify.annotations.NullMarked;

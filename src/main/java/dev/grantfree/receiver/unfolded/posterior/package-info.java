/** Layers that shrink each device's row by the probability that it sent. */
@NullMarked
package dev.grantfree.receiver.unfolded.posterior;

import org.jspecify.annotations.NullMarked;

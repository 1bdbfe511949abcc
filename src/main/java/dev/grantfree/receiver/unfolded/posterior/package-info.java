/** Layers that shrink each device's row by its chance of having sent. */
@NullMarked
package dev.grantfree.receiver.unfolded.posterior;

import org.jspecify.annotations.NullMarked;

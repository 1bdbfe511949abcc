/** Approximate message passing. */
@NullMarked
package dev.grantfree.receiver.amp;

import org.jspecify.annotations.NullMarked;

/** Dates and times of day, as logs spell them. */
@NullMarked
package dev.grantfree.io.log.time;

import org.jspecify.annotations.NullMarked;

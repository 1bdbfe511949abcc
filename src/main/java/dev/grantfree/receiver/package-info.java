/** Detectors, which find X and who sent from Y and A. Each family has a package below. */
@NullMarked
package dev.grantfree.receiver;

import org.jspecify.annotations.NullMarked;

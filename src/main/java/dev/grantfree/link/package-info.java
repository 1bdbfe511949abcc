/** Lists the detectors, builds a receiver, and evaluates its slots against the truth. */
@NullMarked
package dev.grantfree.link;

import org.jspecify.annotations.NullMarked;

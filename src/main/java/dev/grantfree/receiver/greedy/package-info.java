/** Detectors that pick devices one by one. */
@NullMarked
package dev.grantfree.receiver.greedy;

import org.jspecify.annotations.NullMarked;

/** Estimates with 95% confidence intervals. */
@NullMarked
package dev.grantfree.measure.stats;

import org.jspecify.annotations.NullMarked;

/** Estimators that several detectors share, and the oracle. */
@NullMarked
package dev.grantfree.receiver.estimation;

import org.jspecify.annotations.NullMarked;

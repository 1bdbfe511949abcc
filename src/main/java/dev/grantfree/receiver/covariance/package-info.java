/** Detectors that fit the covariance of the received signal. */
@NullMarked
package dev.grantfree.receiver.covariance;

import org.jspecify.annotations.NullMarked;

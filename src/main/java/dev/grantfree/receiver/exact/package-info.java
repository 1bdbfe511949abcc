/** Detectors that use the exact posterior odds: the genie bound and the Gibbs sampler. */
@NullMarked
package dev.grantfree.receiver.exact;

import org.jspecify.annotations.NullMarked;

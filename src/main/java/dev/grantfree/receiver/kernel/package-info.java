/** What is computed once for a pilot matrix: its adjoint, Gram matrix and sketches. */
@NullMarked
package dev.grantfree.receiver.kernel;

import org.jspecify.annotations.NullMarked;

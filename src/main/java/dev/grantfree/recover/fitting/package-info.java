/** Fits in double precision: least squares, OMP, the LASSO, and which of them to trust. */
@NullMarked
package dev.grantfree.recover.fitting;

import org.jspecify.annotations.NullMarked;

/** Solvers of the LASSO. */
@NullMarked
package dev.grantfree.receiver.lasso;

import org.jspecify.annotations.NullMarked;

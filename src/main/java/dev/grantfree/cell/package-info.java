/** Starts a run's actors and threads. The packages below hold the parts of a cell. */
@NullMarked
package dev.grantfree.cell;

import org.jspecify.annotations.NullMarked;

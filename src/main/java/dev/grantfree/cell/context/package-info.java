/** What the actors and the stream of one run share. */
@NullMarked
package dev.grantfree.cell.context;

import org.jspecify.annotations.NullMarked;

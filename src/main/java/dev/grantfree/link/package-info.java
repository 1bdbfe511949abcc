/** From channel to score: builds a receiver, and holds its decisions against the truth. */
@NullMarked
package dev.grantfree.link;

import org.jspecify.annotations.NullMarked;

/** What commands and nodes tell each other, and how they meet. */
@NullMarked
package dev.grantfree.cluster.protocol;

import org.jspecify.annotations.NullMarked;

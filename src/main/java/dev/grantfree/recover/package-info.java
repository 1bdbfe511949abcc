/** Training and recovery on a user's own matrices, outside any cell. */
@NullMarked
package dev.grantfree.recover;

import org.jspecify.annotations.NullMarked;

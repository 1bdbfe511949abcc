/** Sets the folders of runs side by side. */
@NullMarked
package dev.grantfree.compare;

import org.jspecify.annotations.NullMarked;

/** The ISTA family: its layers, its refit and its model files. */
@NullMarked
package dev.grantfree.receiver.unfolded;

import org.jspecify.annotations.NullMarked;

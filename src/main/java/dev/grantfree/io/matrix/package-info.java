/** Matrix files: NumPy, MATLAB, Octave and text. */
@NullMarked
package dev.grantfree.io.matrix;

import org.jspecify.annotations.NullMarked;

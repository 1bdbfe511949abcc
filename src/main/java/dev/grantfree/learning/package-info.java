/** Makes an algorithm ready to run: trains or tunes it, validates it, and stores its model. */
@NullMarked
package dev.grantfree.learning;

import org.jspecify.annotations.NullMarked;

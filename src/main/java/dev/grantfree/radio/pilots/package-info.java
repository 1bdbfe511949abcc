/** The devices' pilot sequences, and the dictionary that delays make of them. */
@NullMarked
package dev.grantfree.radio.pilots;

import org.jspecify.annotations.NullMarked;

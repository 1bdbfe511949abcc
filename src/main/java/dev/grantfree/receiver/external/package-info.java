/** Runs users' own detectors and channel scripts beside the built-in ones. */
@NullMarked
package dev.grantfree.receiver.external;

import org.jspecify.annotations.NullMarked;

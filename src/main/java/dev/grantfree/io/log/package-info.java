/** Uplink logs. */
@NullMarked
package dev.grantfree.io.log;

import org.jspecify.annotations.NullMarked;

/** Runs any detector on a channel that is not ideal, with several columns for each device. */
@NullMarked
package dev.grantfree.receiver.modes;

import org.jspecify.annotations.NullMarked;

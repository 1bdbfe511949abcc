/** The parameters of unfolded layers, their starting values and their files. */
@NullMarked
package dev.grantfree.receiver.unfolded.model;

import org.jspecify.annotations.NullMarked;

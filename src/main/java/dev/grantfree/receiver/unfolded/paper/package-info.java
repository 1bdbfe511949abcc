/** The paper's training: layer by layer, on fresh matrices. */
@NullMarked
package dev.grantfree.receiver.unfolded.paper;

import org.jspecify.annotations.NullMarked;

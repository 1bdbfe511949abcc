/** Takes an observation through the layers and the refit of a model. */
@NullMarked
package dev.grantfree.receiver.unfolded.layers;

import org.jspecify.annotations.NullMarked;

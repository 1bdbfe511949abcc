/** A run as Micrometer meters. */
@NullMarked
package dev.grantfree.view.meters;

import org.jspecify.annotations.NullMarked;

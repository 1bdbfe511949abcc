/** The configurations that a cell can choose from, trained and validated. */
@NullMarked
package dev.grantfree.adapt.catalogue;

import org.jspecify.annotations.NullMarked;

/** A study's figures, as SVG and PNG. */
@NullMarked
package dev.grantfree.view.figure;

import org.jspecify.annotations.NullMarked;

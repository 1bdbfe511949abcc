/** The parts that self-contained HTML pages are built from. */
@NullMarked
package dev.grantfree.view.html;

import org.jspecify.annotations.NullMarked;

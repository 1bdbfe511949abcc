/** Figures for print, as PDF, SVG, PNG and CSV. */
@NullMarked
package dev.grantfree.view.figure;

import org.jspecify.annotations.NullMarked;

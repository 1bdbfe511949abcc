/** Watches a run: the live page, its controls and {@code /metrics}. */
@NullMarked
package dev.grantfree.view.dashboard;

import org.jspecify.annotations.NullMarked;

/** What the dashboard and report.html remember and show of a run. */
@NullMarked
package dev.grantfree.view.report;

import org.jspecify.annotations.NullMarked;

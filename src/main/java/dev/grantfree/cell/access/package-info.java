/** The access schemes: grant-free, and random access in four or two steps. */
@NullMarked
package dev.grantfree.cell.access;

import org.jspecify.annotations.NullMarked;

/** The device actors of a cell, and the calendar by which only those that are due are woken. */
@NullMarked
package dev.grantfree.cell.device;

import org.jspecify.annotations.NullMarked;

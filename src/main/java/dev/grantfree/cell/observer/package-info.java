/** How a running cell is followed and steered from outside. */
@NullMarked
package dev.grantfree.cell.observer;

import org.jspecify.annotations.NullMarked;

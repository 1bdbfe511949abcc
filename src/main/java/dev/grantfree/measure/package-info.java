/** What is measured of slots and runs. */
@NullMarked
package dev.grantfree.measure;

import org.jspecify.annotations.NullMarked;

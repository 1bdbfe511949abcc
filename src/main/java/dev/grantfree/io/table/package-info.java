/** Reads tables from text, for matrices and logs alike: lines, comments, separators and numbers. */
@NullMarked
package dev.grantfree.io.table;

import org.jspecify.annotations.NullMarked;

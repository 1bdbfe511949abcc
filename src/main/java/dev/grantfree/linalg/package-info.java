/** The tuned products on float arrays that every detector is built from. */
@NullMarked
package dev.grantfree.linalg;

import org.jspecify.annotations.NullMarked;

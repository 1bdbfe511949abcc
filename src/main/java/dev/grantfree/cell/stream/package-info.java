/**
 * The stream from base stations to workers and back. {@link
 * dev.grantfree.cell.stream.RecoveryStream} shows it whole.
 */
@NullMarked
package dev.grantfree.cell.stream;

import org.jspecify.annotations.NullMarked;

/** Runs users' Java detectors. It lies above {@code api}, whose interfaces those implement. */
@NullMarked
package dev.grantfree.adapter;

import org.jspecify.annotations.NullMarked;

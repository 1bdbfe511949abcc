/** HOCON files and {@code --set}, with errors that name the file, line and key. */
@NullMarked
package dev.grantfree.io.config;

import org.jspecify.annotations.NullMarked;

/** Access barring, and the estimates of the backlog that steer it. */
@NullMarked
package dev.grantfree.adapt.barring;

import org.jspecify.annotations.NullMarked;

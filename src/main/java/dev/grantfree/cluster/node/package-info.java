/** A member of a cluster, and the jobs on it. */
@NullMarked
package dev.grantfree.cluster.node;

import org.jspecify.annotations.NullMarked;

/** Links, membership and the loss of a node, with no thread, clock or I/O. */
@NullMarked
package io.drl.vertx.impl.cluster;

import org.jspecify.annotations.NullMarked;

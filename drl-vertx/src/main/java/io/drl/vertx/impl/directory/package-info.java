/** Settles which node has a name or a key, with no thread, clock or I/O. */
@NullMarked
package io.drl.vertx.impl.directory;

import org.jspecify.annotations.NullMarked;

/** The keyed actors of one node, and the release of their keys. */
@NullMarked
package io.drl.vertx.impl.keys;

import org.jspecify.annotations.NullMarked;

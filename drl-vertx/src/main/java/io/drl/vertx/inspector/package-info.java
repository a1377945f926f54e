/** A web page that shows an actor system. Needs {@code vertx-web}. */
@NullMarked
package io.drl.vertx.inspector;

import org.jspecify.annotations.NullMarked;

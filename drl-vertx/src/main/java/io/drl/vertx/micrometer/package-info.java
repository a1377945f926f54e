/** An actor system's numbers as Micrometer meters. Needs {@code micrometer-core}. */
@NullMarked
package io.drl.vertx.micrometer;

import org.jspecify.annotations.NullMarked;

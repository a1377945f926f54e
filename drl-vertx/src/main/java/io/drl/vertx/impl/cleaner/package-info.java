/** Learns from the JVM which handles are unreachable, and has their owners release them. */
@NullMarked
package io.drl.vertx.impl.cleaner;

import org.jspecify.annotations.NullMarked;

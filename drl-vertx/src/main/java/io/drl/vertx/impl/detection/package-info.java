/** Snapshots in, garbage and summaries out, with no thread, clock or I/O. */
@NullMarked
package io.drl.vertx.impl.detection;

import org.jspecify.annotations.NullMarked;

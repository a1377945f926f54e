/** A cycle of actors across three JVMs. */
@NullMarked
package io.drl.vertx.examples.cluster;

import org.jspecify.annotations.NullMarked;

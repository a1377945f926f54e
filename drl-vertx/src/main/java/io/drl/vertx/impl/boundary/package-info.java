/** What actors know of the layers above them: the state of the system, and its ways out. */
@NullMarked
package io.drl.vertx.impl.boundary;

import org.jspecify.annotations.NullMarked;

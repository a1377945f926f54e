/** The runtime of Rx actors. Nothing here is loaded unless an application uses one. */
@NullMarked
package io.drl.vertx.impl.rx;

import org.jspecify.annotations.NullMarked;

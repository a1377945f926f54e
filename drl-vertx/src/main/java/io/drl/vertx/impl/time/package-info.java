/** Time as the state machines see it. The runtime and the simulator each supply their own. */
@NullMarked
package io.drl.vertx.impl.time;

import org.jspecify.annotations.NullMarked;

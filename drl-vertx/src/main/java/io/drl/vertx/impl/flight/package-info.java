/** Events for the JDK Flight Recorder, where the runtime has one. */
@NullMarked
package io.drl.vertx.impl.flight;

import org.jspecify.annotations.NullMarked;

/** Asks the JVM to look for forgotten references, within a budget. */
@NullMarked
package io.drl.vertx.impl.pacer;

import org.jspecify.annotations.NullMarked;

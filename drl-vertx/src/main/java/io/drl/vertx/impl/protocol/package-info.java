/** One actor's facts and the rules that change them, with no thread, clock or I/O. */
@NullMarked
package io.drl.vertx.impl.protocol;

import org.jspecify.annotations.NullMarked;

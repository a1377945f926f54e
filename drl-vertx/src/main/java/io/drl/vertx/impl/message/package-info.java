/** Finds the references inside messages and verticles, and rebuilds messages around new ones. */
@NullMarked
package io.drl.vertx.impl.message;

import org.jspecify.annotations.NullMarked;

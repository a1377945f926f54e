/** What the runtime knows of actor verticles, and what they ask of it. */
@NullMarked
package io.drl.vertx.impl.verticle;

import org.jspecify.annotations.NullMarked;

/**
 * The API for RxJava 3, which needs {@code io.vertx:vertx-rx-java3}. Start at {@link
 * io.drl.vertx.rxjava3.RxActorVerticle}.
 */
@NullMarked
package io.drl.vertx.rxjava3;

import org.jspecify.annotations.NullMarked;

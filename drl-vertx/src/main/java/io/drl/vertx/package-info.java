/**
 * Verticles that are undeployed once they can never get another message. Start at {@link
 * io.drl.vertx.ActorVerticle} and {@link io.drl.vertx.ActorSystem}.
 */
@ModuleGen(name = "drl-vertx", groupPackage = "io.drl.vertx")
@NullMarked
package io.drl.vertx;

import io.vertx.codegen.annotations.ModuleGen;
import org.jspecify.annotations.NullMarked;

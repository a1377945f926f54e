/** A link checker that knows it has finished because its actors are collected. */
@NullMarked
package io.drl.vertx.examples.links;

import org.jspecify.annotations.NullMarked;

/** A web shop with one keyed actor for each cart. */
@NullMarked
package io.drl.vertx.examples.shop;

import org.jspecify.annotations.NullMarked;

/** Registered names and spawning by type name: asks to the system actor of a node. */
@NullMarked
package io.drl.vertx.impl.services;

import org.jspecify.annotations.NullMarked;

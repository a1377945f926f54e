/** The only package that touches Vert.x internals. */
@NullMarked
package io.drl.vertx.impl.host;

import org.jspecify.annotations.NullMarked;

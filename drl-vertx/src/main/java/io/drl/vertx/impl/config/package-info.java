/** Reads and checks options, in the forms that files and environment variables give them. */
@NullMarked
package io.drl.vertx.impl.config;

import org.jspecify.annotations.NullMarked;

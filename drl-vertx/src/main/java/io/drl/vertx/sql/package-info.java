/** Keeps the states of durable actors in PostgreSQL. It needs {@code io.vertx:vertx-pg-client}. */
@NullMarked
package io.drl.vertx.sql;

import org.jspecify.annotations.NullMarked;

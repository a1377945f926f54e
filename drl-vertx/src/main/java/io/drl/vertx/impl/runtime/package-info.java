/** Runs actors on Vert.x: event loops, mailboxes, references and the aggregator verticle. */
@NullMarked
package io.drl.vertx.impl.runtime;

import org.jspecify.annotations.NullMarked;

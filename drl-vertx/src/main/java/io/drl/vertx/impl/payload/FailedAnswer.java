package io.drl.vertx.impl.payload;

/** What goes along a reply reference to fail its ask. */
public record FailedAnswer(Throwable cause) implements Signal {}

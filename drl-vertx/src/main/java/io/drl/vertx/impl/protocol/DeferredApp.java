package io.drl.vertx.impl.protocol;

import org.jspecify.annotations.Nullable;

/**
 * A message between two actors of one thread. It has no token: its target counts it as one more
 * deferred refob, until it {@linkplain Party#receive(DeferredApp) arrives}.
 */
public record DeferredApp(Party target, Object payload, @Nullable Carried carried) {}

package io.drl.vertx.impl.message;

import io.drl.vertx.ActorRef;

/**
 * Converts between core references and their generated RxJava wrappers, on any thread. It goes by
 * name and reflection, so that RxJava need not be present.
 */
public final class RxRefs {
  private static final String WRAPPER = "io.drl.vertx.rxjava3.ActorRef";

  private RxRefs() {}

  public static boolean isWrapper(Class<?> type) {
    return type.getName().equals(WRAPPER);
  }

  public static ActorRef<?> unwrap(Object wrapper) {
    try {
      return (ActorRef<?>) wrapper.getClass().getMethod("getDelegate").invoke(wrapper);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot unwrap " + WRAPPER, e);
    }
  }

  public static Object wrap(ActorRef<?> ref) {
    try {
      return Class.forName(WRAPPER).getConstructor(ActorRef.class).newInstance(ref);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot make " + WRAPPER + ". Is vertx-rx-java3 present?", e);
    }
  }
}

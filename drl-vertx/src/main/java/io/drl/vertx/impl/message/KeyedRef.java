package io.drl.vertx.impl.message;

/** A reference to a key. It is a value, so it travels as it is, and needs no refob. */
public interface KeyedRef {

  String type();

  String key();
}

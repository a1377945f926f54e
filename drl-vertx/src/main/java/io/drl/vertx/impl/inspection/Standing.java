package io.drl.vertx.impl.inspection;

/** Whether anything keeps an actor but the lasting hooks of many. Each outranks those before. */
enum Standing {
  UNKEPT,
  /** Something that may be over in a moment keeps it, or the look could not tell. */
  UNSURE,
  KEPT
}

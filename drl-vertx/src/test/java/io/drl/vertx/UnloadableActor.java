package io.drl.vertx;

/** An actor that needs no other test class, so that a class loader of its own can define it. */
final class UnloadableActor extends ActorVerticle<Object> {
  @Override
  protected void receive(Object message) {}
}

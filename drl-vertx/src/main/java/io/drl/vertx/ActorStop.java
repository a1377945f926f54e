package io.drl.vertx;

import io.vertx.codegen.annotations.DataObject;

/** The end of one actor. */
@DataObject
public interface ActorStop {

  /**
   * Names the actor.
   *
   * @return its address
   */
  String address();

  /**
   * Names its type.
   *
   * @return the name of its verticle's class
   */
  String type();

  /**
   * Explains the stop.
   *
   * @return why it stopped
   */
  StopCause cause();
}

package io.drl.vertx.codecs;

import java.util.List;

/** One message to one actor. Its lists are never changed once it exists. */
public sealed interface Envelope {

  /** The actor that this envelope goes to. */
  Address target();

  /**
   * An application message.
   *
   * @param via the refob that it was sent along
   * @param carried new refobs, all owned by the target
   * @param payload a {@link Payload} between nodes; within a node, whatever the runtime put there
   */
  record App(Refob via, List<Refob> carried, Object payload) implements Envelope {
    @Override
    public Address target() {
      return via.target();
    }
  }

  /**
   * Tells the target about refobs to it that were created using {@code via}. They have the target
   * and the ask of {@code via}.
   */
  record Info(Refob via, List<Refob> created) implements Envelope {
    @Override
    public Address target() {
      return via.target();
    }
  }

  /**
   * Gives up a refob.
   *
   * @param sent how many App and Info envelopes went along it
   * @param created the deferred Info: refobs created using it that the target has not been told of
   */
  record Release(Refob refob, long sent, List<Refob> created) implements Envelope {
    @Override
    public Address target() {
      return refob.target();
    }
  }

  /** Tells the target that a refob which a lost node created did reach its owner. */
  record Adopt(Refob refob) implements Envelope {
    @Override
    public Address target() {
      return refob.target();
    }
  }

  /** Asks the target's node for a {@link Stopped} when the target stops. It is not counted. */
  record Watch(Address target, Address watcher) implements Envelope {}

  /**
   * Answers a {@link Watch}. It is not counted.
   *
   * @param target the watcher
   * @param cause the name of a stop cause
   */
  record Stopped(Address target, Address actor, String cause) implements Envelope {}
}

package io.drl.vertx.codecs;

/** Says why bytes from the network are no frame that this node can read. */
public final class MalformedFrameException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MalformedFrameException(String message) {
    super(message, null, false, false);
  }
}

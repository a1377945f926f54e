package io.drl.vertx.impl.payload;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.RemoteFailureException;
import java.util.ArrayList;
import java.util.List;

/** Writes an exception as the class names and messages of its chain of causes. Stateless. */
public final class Failures {
  private static final int MOST_CAUSES = 8;
  private static final int MOST_CHARACTERS = 8_192;

  /** Follows the pairs, where released nodes pass over it, if the request was never handled. */
  private static final String UNDELIVERED = "undelivered";

  private Failures() {}

  static byte[] encode(Throwable failure) {
    List<String> texts = new ArrayList<>();
    for (Throwable each = failure;
        each != null && texts.size() < 2 * MOST_CAUSES;
        each = each.getCause()) {
      RemoteFailureException relayed =
          each instanceof RemoteFailureException remote ? remote : null;
      String message = relayed != null ? relayed.originalMessage() : each.getMessage();
      texts.add(relayed != null ? relayed.className() : each.getClass().getName());
      texts.add(
          message == null ? "" : message.substring(0, Math.min(message.length(), MOST_CHARACTERS)));
    }
    if (failure instanceof NoReplyException none && none.isUndelivered()) {
      texts.add(UNDELIVERED);
    }
    return TextLists.encode(texts);
  }

  /** Loads no class because of a name: only the library's own exception arrives as itself. */
  static Throwable decode(byte[] bytes) {
    List<String> texts = TextLists.decode(bytes);
    boolean undelivered = texts.size() % 2 == 1 && texts.get(texts.size() - 1).equals(UNDELIVERED);
    Throwable failure = null;
    for (int i = Math.min(texts.size() / 2, MOST_CAUSES) - 1; i >= 0; i--) {
      String type = texts.get(2 * i);
      String message = texts.get(2 * i + 1);
      failure =
          type.equals(NoReplyException.class.getName())
              ? i == 0 && undelivered
                  ? NoReplyException.undelivered(message, failure)
                  : new NoReplyException(message, failure)
              : new RemoteFailureException(type, message.isEmpty() ? null : message, failure);
    }
    if (failure == null) {
      throw new UndecodableException("An exception arrived without its class name.");
    }
    return failure;
  }

  /** An exception as another node gets it, whatever form its class may have been given. */
  public static Throwable relayed(Throwable failure) {
    return decode(encode(failure));
  }
}

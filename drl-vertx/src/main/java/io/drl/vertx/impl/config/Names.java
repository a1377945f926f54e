package io.drl.vertx.impl.config;

/** Checks the texts by which nodes tell types, keys and named actors apart. Stateless. */
public final class Names {

  private Names() {}

  /**
   * Returns a text that is the same on every node.
   *
   * @param what begins the error's sentence
   * @throws IllegalArgumentException if it has half a surrogate pair, or is too long as UTF-8
   */
  public static String checked(String what, String text, int mostBytes) {
    if (text == null) {
      throw new NullPointerException(what + " cannot be null.");
    }
    long bytes = 0;
    for (int i = 0; i < text.length(); i++) {
      char each = text.charAt(i);
      if (!Character.isSurrogate(each)) {
        bytes += each < 0x80 ? 1 : each < 0x800 ? 2 : 3;
      } else if (Character.isSupplementaryCodePoint(text.codePointAt(i))) {
        bytes += 4;
        i++;
      } else {
        throw new IllegalArgumentException(
            "%s has half a surrogate pair at index %d, and would be another text on another node. Cut text between whole characters."
                .formatted(what, i));
      }
    }
    if (bytes > mostBytes) {
      throw new IllegalArgumentException(
          "%s may take %d bytes as UTF-8, and this one takes %d. Use a hash of it."
              .formatted(what, mostBytes, bytes));
    }
    return text;
  }
}

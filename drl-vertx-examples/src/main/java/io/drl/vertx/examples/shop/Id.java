package io.drl.vertx.examples.shop;

import java.util.regex.Pattern;

/** Names a customer or a product. It is safe as a file name, also where those ignore case. */
record Id(String text) {
  static final String RULE = "1 to 64 of a-z, 0-9 and '-'";
  private static final Pattern FORM = Pattern.compile("[a-z0-9-]{1,64}");

  Id {
    if (!isValid(text)) {
      throw new IllegalArgumentException("An id must be " + RULE + ", but is '" + text + "'.");
    }
  }

  static boolean isValid(String text) {
    return FORM.matcher(text).matches();
  }
}

package dev.grantfree.core;

import java.util.Locale;

/** Text for users and files. */
public final class Text {

  private Text() {}

  /** As {@link String#format}, with numbers that read the same in every locale. */
  public static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}

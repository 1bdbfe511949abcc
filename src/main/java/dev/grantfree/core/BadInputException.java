package dev.grantfree.core;

/**
 * The user's input is at fault. The message names the file, place and cause, and is shown as is.
 */
public class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** With a message as {@link Text#format} makes it. */
  public static BadInputException formatted(String format, Object... values) {
    return new BadInputException(Text.format(format, values));
  }
}

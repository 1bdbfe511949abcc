package dev.grantfree.view.dashboard;

/** An HTTP response; {@code type} is the media type without its character set. */
record Reply(int status, String type, String body) {
  static Reply text(int status, String message) {
    return new Reply(status, "text/plain", message + "\n");
  }
}

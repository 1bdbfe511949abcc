package dev.grantfree.view.dashboard;

/** An HTTP response; {@code type} is the media type without its character set. */
record HttpReply(int status, String type, String body) {
  static HttpReply text(int status, String message) {
    return new HttpReply(status, "text/plain", message + "\n");
  }
}

package dev.grantfree.core;

import dev.grantfree.api.Matrix;

/** Uses only the JDK and grantfree. Not nested, as it would then refer to its test. */
final class UsersCode {
  private UsersCode() {}

  static Matrix column() {
    return Matrix.column(Math.sqrt(2.5));
  }
}

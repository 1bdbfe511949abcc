package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command line gave, run in this JVM. */
public record Invocation(int status, String out, String err) {
  public static Invocation of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** Fails the test unless the status is 0. */
  public static Invocation succeeding(Object... arguments) {
    return exitingWith(0, arguments);
  }

  /** Fails the test unless the command ends with this status. */
  static Invocation exitingWith(int status, Object... arguments) {
    Invocation invocation = of(arguments);
    assertThat(invocation.status).as(invocation.err).isEqualTo(status);
    return invocation;
  }
}

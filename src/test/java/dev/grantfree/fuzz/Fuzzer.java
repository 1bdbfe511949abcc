package dev.grantfree.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** What Jazzer calls. Its one argument names the {@link FuzzTarget}. */
public final class Fuzzer {
  private static FuzzTarget target;
  private static Path file;

  private Fuzzer() {}

  public static void fuzzerInitialize(String[] arguments) throws IOException {
    target = FuzzTarget.valueOf(arguments[0].toUpperCase(Locale.ROOT));
    file = Files.createTempFile("fuzz", null);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    target.reads(Files.write(file, input));
  }

  public static void fuzzerTearDown() throws IOException {
    Files.deleteIfExists(file);
  }
}

package dev.grantfree.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a class in a JVM of its own, which is set up for a life of a few seconds. */
public final class ChildJvm {
  /** Needed for the same results as in the tests' JVM. Plain loops start much sooner. */
  public static final String VECTORS = "--add-modules=jdk.incubator.vector";

  private static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:CompileThresholdScaling=3",
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-XX:-PrintWarnings",
          "-Xverify:none");

  private ChildJvm() {}

  /** {@code options} are the JVM's, and win over those set here. */
  public static ProcessBuilder of(List<String> options, Class<?> main, List<?> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(QUICK_START);
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    arguments.forEach(argument -> command.add(argument.toString()));
    return new ProcessBuilder(command);
  }
}

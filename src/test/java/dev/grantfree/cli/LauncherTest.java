package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Starts the shell script as it lies in an unpacked archive. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "It needs sh and the locales of Linux")
@Timeout(120)
class LauncherTest {
  /** The shell spells the name, as this JVM's own locale may not. */
  private static final String ACCENTED_SCENARIO =
      "name=$(printf 'caf\\303\\251.conf'); echo 'sloots = 1' >$name; trap 'rm $name' EXIT; ";

  @TempDir Path home;

  @BeforeEach
  void unpack() throws IOException {
    Files.copy(Path.of("grantfree"), home.resolve("grantfree"));
    Files.copy(
        Path.of("src/main/launcher/jvm.options"),
        Files.createDirectory(home.resolve("lib")).resolve("jvm.options"));
  }

  @Test
  void anAccentedFileIsReadInTheAsciiLocale() throws Exception {
    assumeTrue(
        shell("LC_ALL=C.UTF-8 locale charmap").strip().equals("UTF-8"),
        "There is no C.UTF-8 locale");

    assertThat(shell(ACCENTED_SCENARIO + "LC_ALL=C sh grantfree run $name"))
        .contains("café.conf", "sloots");
  }

  @Test
  void withoutTheLauncherTheMessageNamesTheLocale() throws Exception {
    assertThat(
            shell(
                ACCENTED_SCENARIO
                    + "LC_ALL=C \"$JAVA_HOME/bin/java\" @lib/jvm.options dev.grantfree.cli.Main run $name"))
        .contains("LC_ALL=C.UTF-8")
        .doesNotContain("Exception");
  }

  @ParameterizedTest
  @CsvSource({
    "'', Using G1",
    "-XX:+UseParallelGC, Using Parallel",
    "-XX:+UseSerialGC, Using Serial"
  })
  void oneProcessorGetsG1UnlessTheUserNamesACollector(String option, String used) throws Exception {
    assertThat(
            shell(
                "JAVA_OPTS='-XX:ActiveProcessorCount=1 -Xlog:gc "
                    + option
                    + " -version' sh grantfree"))
        .contains(used);
  }

  @Test
  void gitBashGivesJavaWindowsPathsAndSemicolons() throws Exception {
    String stubs =
        """
        mkdir bin; stub() { printf '#!/bin/sh\\n%s\\n' "$2" >bin/$1; chmod +x bin/$1; }
        stub uname 'echo MINGW64_NT-10.0'; stub cygpath 'echo C:'; stub java 'echo "$@"; [ "$3" != c0f ] || touch "$4"'
        stub mvn 'echo a.jar >C:/target/classpath.txt'
        """;

    assertThat(shell(stubs + "PATH=$PWD/bin:$PATH JAVA_HOME= CLASSPATH=mine sh grantfree"))
        .contains("@C:/src/main/launcher/jvm.options -cp C:/target/launched.jar;a.jar;mine ");
  }

  @Test
  void aDamagedClassArchiveIsOfferedToJavaAndDoesNoHarm() throws Exception {
    Path archive = Files.createDirectory(home.resolve("lib/class-archive")).resolve("classes.jsa");
    Files.writeString(archive, "no archive");

    assertThat(shell("sh grantfree --version")).matches("grantfree \\S+\n");
    assertThat(shell("JAVA_OPTS='-XX:+PrintCommandLineFlags -version' sh grantfree"))
        .contains("-XX:SharedArchiveFile=" + archive);
  }

  private String shell(String script) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder("sh", "-c", script).directory(home.toFile()).redirectErrorStream(true);
    builder.environment().remove("JAVA_OPTS");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put(
            "CLASSPATH",
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator)));
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    process.waitFor();
    return output;
  }
}

package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class RunCommandTest {
  private static final List<String> SMALL =
      Stream.of(
              "clock=virtual",
              "slots=100",
              "cell.devices=128",
              "cell.pilot-length=64",
              "receiver.period=1",
              "receiver.layers=8",
              "dashboard.enabled=off")
          .map(setting -> "--set=" + setting)
          .toList();

  @TempDir Path temp;

  @Test
  void thresholdsThatAreMetExitWithZero() {
    assertThat(run(0, "--set", "expect.on-time=0.99").out())
        .contains("100 offered, 100% on time", "on-time is 1 (at least 0.99)");
  }

  @Test
  void aMissedThresholdExitsWithThreeAndKeepsTheResults() {
    assertThat(run(3, "--set", "expect.on-time=0.99", "--set", "expect.nmse-db=-90").out())
        .containsPattern("(✗|MISSED) nmse-db")
        .containsPattern("(✓|met) on-time");
    assertThat(temp.resolve("results/summary.json")).exists();
  }

  @Test
  void aMisspeltSettingExitsWithTwoAndWritesNothing() {
    assertThat(run(2, "--set", "receiver.budgit=1ms").err())
        .contains("receiver.budgit", "receiver.budget")
        .doesNotContain("Exception");
    assertThat(temp).isEmptyDirectory();
  }

  @Test
  void earlierResultsAreLeftAlone() throws IOException {
    Path earlier =
        Files.writeString(
            Files.createDirectory(temp.resolve("results")).resolve("summary.json"), "mine");

    assertThat(run(2).err()).contains("is not empty");
    assertThat(earlier).hasContent("mine");
  }

  @Test
  void aFolderThatCannotBeMadeIsRefused() throws IOException {
    Files.createFile(temp.resolve("results"));

    assertThat(run(2).err()).contains("results is not a folder");
  }

  @Test
  void aRunTooLargeForMemoryIsRefusedWithItsSize() {
    assertThat(run(2, "--set", "cells=1000000").err()).containsPattern("need about \\d+\\.\\d GB");
  }

  @Test
  void aLoadBeyondTheAlgorithmIsWarnedOf() {
    Invocation run = run(0, "--set", "traffic.activity=0.6", "--set", "slots=5");

    assertThat(run.err()).contains("Warning");
    assertThat(run.out()).contains("Warning");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no SIGTERM")
  void aSignalEndsTheRunAndKeepsItsResults() throws Exception {
    ProcessBuilder command =
        ChildJvm.of(
            List.of("@src/main/launcher/jvm.options", "-XX:-UseFMA"),
            Main.class,
            arguments("--set", "slots=unlimited"));
    Path printed = temp.resolve("out.txt");
    Process process = command.redirectOutput(printed.toFile()).start();
    try {
      Optional<String> first =
          process
              .errorReader()
              .lines()
              .filter(line -> !line.matches("(Preparing|Training|Starting|Slot 0|Picked up).*"))
              .findFirst();
      assertThat(first).get().asString().startsWith("Slot ");
      process.toHandle().destroy();
      process.waitFor();
    } finally {
      process.destroyForcibly();
    }

    JsonNode summary = new ObjectMapper().readTree(temp.resolve("results/summary.json").toFile());
    assertThat(summary.get("complete").asBoolean()).isFalse();
    assertThat(Files.readAllLines(temp.resolve("results/slots.csv")))
        .hasSize(1 + summary.at("/slots/offered").asInt());
    assertThat(printed).content().startsWith("Stopped");
  }

  private Invocation run(int status, String... more) {
    return Invocation.exitingWith(status, arguments(more).toArray());
  }

  private List<String> arguments(String... more) {
    return Stream.of(
            List.of("run", "--out", temp.resolve("results").toString()), SMALL, List.of(more))
        .flatMap(List::stream)
        .toList();
  }
}

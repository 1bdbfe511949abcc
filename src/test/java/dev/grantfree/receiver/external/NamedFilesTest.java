package dev.grantfree.receiver.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamedFilesTest {
  @TempDir Path folder;

  @Test
  void anOctaveScriptsHelpersAndDataAreFoundButNotItsOutputs() throws IOException {
    List<String> inputs =
        List.of(
            "own/mine.m",
            "own/private/inner.m",
            "own/+algos/filter.m",
            "lib/outer.m",
            "lib/deep.csv",
            "own/weights.mat",
            "own/net12.bin",
            "own/chosen.h5");
    for (String name :
        ListUtils.union(inputs, List.of("own/other.m", "own/log.txt", "lib/unused.m"))) {
      FileUtils.touch(folder.resolve(name).toFile());
    }
    Files.writeString(folder.resolve("lib/outer.m"), "x = A' * csvread('deep.csv');");
    Files.writeString(
        folder.resolve("own/mine.m"),
        """
        addpath('../lib');
        load weights
        net = fopen(sprintf('net%d.bin', 12));
        notes = fopen('log.txt', 'a');
        s = inner(outer(algos.filter(Y)));
        """);

    assertThat(NamedFiles.of(new Script(folder.resolve("own/mine.m")), List.of("chosen.h5")))
        .containsExactlyInAnyOrderElementsOf(inputs.stream().map(folder::resolve).toList());
  }
}

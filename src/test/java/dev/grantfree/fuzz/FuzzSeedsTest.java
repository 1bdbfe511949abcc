package dev.grantfree.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The seeds include the fuzzer's findings, each named after what was wrong with it. */
class FuzzSeedsTest {
  @ParameterizedTest
  @EnumSource
  void seedsAreReadUnlessNamedAsRefused(FuzzTarget target) throws Exception {
    Path folder = Path.of(getClass().getResource(target.name().toLowerCase(Locale.ROOT)).toURI());
    try (Stream<Path> seeds = Files.list(folder)) {
      assertThat(seeds)
          .isNotEmpty()
          .allSatisfy(
              seed ->
                  assertThat(target.reads(seed))
                      .isEqualTo(!seed.getFileName().toString().startsWith("refused-")));
    }
  }
}

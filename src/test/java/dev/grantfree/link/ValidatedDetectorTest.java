package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.cli.Invocation;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.amp.Amp;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValidatedDetectorTest {
  private static final Scenario CELL =
      Fixtures.small("cell.devices=40", "cell.pilot-length=24", "cell.channel=rayleigh");

  @Test
  void autoIsTheMostThoroughUnlessAnotherValidatesClearlyBetter() {
    assertThat(chosenIterations(count -> false)).isEqualTo(30);
    assertThat(chosenIterations(count -> count == 30)).isEqualTo(20);
    assertThat(chosenIterations(count -> true)).isEqualTo(30);
  }

  @Test
  void aStudySaysWhereValidationOverruledTheMostThorough(@TempDir Path folder) throws IOException {
    try (var added = Detectors.ALL.add(failing(count -> count == 30))) {
      Path study =
          Files.writeString(
              folder.resolve("s.conf"),
              "slots = 50, cell { devices = 40, pilot-length = 24 }, receiver.algorithm = fragile, study { replications = 1, timed = off }");

      assertThat(
              Invocation.of("study", study.toString(), "--out", folder.resolve("out").toString())
                  .out())
          .contains("did clearly better than the most thorough", "fragile T=20");
    }
  }

  private static int chosenIterations(IntPredicate fails) {
    try (var added = Detectors.ALL.add(failing(fails))) {
      return ValidatedDetector.auto(
              CELL.with("receiver.algorithm", "fragile").receiverBuilder(),
              TestCell.belief(CELL),
              Progress.NONE)
          .configuration()
          .choice()
          .effort();
    }
  }

  /** AMP, but for the counts of iterations at which it recovers nothing. */
  private static DetectorFactory failing(IntPredicate fails) {
    return Baseline.of(
        "fragile",
        Set.of(),
        List.of(10, 20, 30),
        (asked, belief, progress) ->
            () ->
                fails.test(asked.iterations())
                    ? (observation, decision) -> decision.fail(1)
                    : new Amp(belief, asked.iterations(), false));
  }
}

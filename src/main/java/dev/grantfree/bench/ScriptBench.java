package dev.grantfree.bench;

import com.typesafe.config.ConfigFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What the way to Python and back adds to a slot: the time of a detector that does nothing. */
final class ScriptBench {
  private static final int SLOTS = 500;
  private static final int ROUNDS = 5;
  private static final String IDLE = "def detect(Y, cell):\n    return cell.gains, cell.A[0]\n";

  private ScriptBench() {}

  static void run(Results results) {
    try {
      Path script = Files.writeString(Files.createTempFile("grantfree-bench", ".py"), IDLE);
      try {
        results.add(
            Target.atMost(
                1, "ms", "Default cell: a slot's way to Python and back", millis(script)));
      } catch (BadInputException noPython) {
        results.notes().add("The way to Python was left out: python3 with NumPy was not found.");
      } finally {
        Files.delete(script);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "The script could not be written: " + failure.getMessage(), failure);
    }
  }

  private static double millis(Path script) {
    BenchCell cell = BenchCell.defaultCell(SLOTS);
    Scenario scenario =
        cell.scenario.with(ConfigFactory.parseMap(Map.of("receiver.algorithm", script.toString())));
    Contender idle =
        OwnContender.of(
            cell, KernelKind.DIRECT, scenario.receiverBuilder().mostThorough(scenario.outline()));
    return Race.best(ROUNDS, List.of(() -> idle.run(SLOTS, 1).nanos()))[0] / 1e6;
  }
}

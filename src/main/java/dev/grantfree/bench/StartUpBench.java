package dev.grantfree.bench;

import dev.grantfree.core.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** A tiny run through the launcher, from the start of its process to the end. */
final class StartUpBench {
  private static final int ROUNDS = 7;
  private static final String WORK = "A run of 200 slots of 40 devices, from start to end";
  private static final String SCENARIO =
      "clock = virtual, slots = 200, cell { devices = 40, pilot-length = 20 }, dashboard.port = 0";

  private StartUpBench() {}

  /** {@code other} is the launcher of a build to compare with. */
  static void run(Results results, Optional<Path> other) {
    List<DoubleSupplier> runners =
        Launcher.ownAnd(other, "The start-up", results).stream()
            .<DoubleSupplier>map(launcher -> () -> launcher.execute("run", SCENARIO).seconds())
            .toList();
    if (runners.isEmpty()) {
      return;
    }
    // The first run of each fills its model cache.
    Race.run(1, runners);
    Race race = Race.run(ROUNDS, runners);
    results
        .notes()
        .add(
            Text.format(
                "%s: %.2f s%s.",
                WORK,
                race.median(0),
                other.isEmpty()
                    ? ""
                    : Text.format(", and %.2f s with %s", race.median(1), other.get())));
    other.ifPresent(
        launcher ->
            results.add(
                Target.atMost(0.5, "x", WORK + ", over the other build's", race.ratio(0, 1))));
  }
}

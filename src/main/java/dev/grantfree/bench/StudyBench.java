package dev.grantfree.bench;

import dev.grantfree.core.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;

/** Whole studies of DU-PSISTA through the launcher, on one thread. */
final class StudyBench {
  private static final int ROUNDS = 2;
  private static final String MISSED = "missed-at-false-alarm";
  private static final String TUTORIAL =
      "cell { devices = 200, pilot-length = 32, antennas = 8, channel = rayleigh, snr-db = -2 }, traffic.senders = 10";

  // The difference of two studies leaves out starting, training and compiling.
  private static final int FEW_SLOTS = 10_000;
  private static final int MANY_SLOTS = 60_000;

  private record Found(double millis, double missed) {}

  private StudyBench() {}

  /** {@code other} is the launcher of a build to compare with. */
  static void run(Results results, Optional<Path> other) {
    List<Launcher> builds = Launcher.ownAnd(other, "The studies part", results);
    if (builds.isEmpty()) {
      return;
    }
    compare(
        results, builds, "A slot of a study in the tutorial's cell", 0.25, StudyBench::wholeSlot);
    compare(
        results,
        builds,
        "low-snr: the most thorough recovery",
        0.5,
        build -> recovery(build, FieldCellsBench.LOW_SNR, 1500));
    compare(
        results,
        builds,
        "far-ring: the most thorough recovery",
        0.5,
        build -> recovery(build, FieldCellsBench.FAR_RING, 200));
  }

  private static void compare(
      Results results,
      List<Launcher> builds,
      String work,
      double goal,
      Function<Launcher, Found> study) {
    Map<Launcher, Double> missed = new HashMap<>();
    List<DoubleSupplier> runners =
        builds.stream()
            .<DoubleSupplier>map(
                build ->
                    () -> {
                      Found found = study.apply(build);
                      missed.put(build, found.missed);
                      return found.millis;
                    })
            .toList();
    Race race = Race.run(ROUNDS, runners);
    for (int i = 0; i < builds.size(); i++) {
      results
          .notes()
          .add(
              Text.format(
                  "%s: %.3f ms and %.3g missed%s.",
                  work,
                  race.median(i),
                  missed.getOrDefault(builds.get(i), Double.NaN),
                  i == 0 ? "" : " with " + builds.get(i).program()));
    }
    if (builds.size() > 1) {
      results.add(Target.atMost(goal, "x", work + ", over the other build's", race.ratio(0, 1)));
    }
  }

  private static Found wholeSlot(Launcher build) {
    // This fills the model cache.
    build.execute("study", study(TUTORIAL, 10, false));
    Launcher.Outcome many = build.execute("study", study(TUTORIAL, MANY_SLOTS, false));
    Launcher.Outcome few = build.execute("study", study(TUTORIAL, FEW_SLOTS, false));
    return new Found(
        1e3 * (many.seconds() - few.seconds()) / (MANY_SLOTS - FEW_SLOTS), many.value(MISSED));
  }

  private static Found recovery(Launcher build, String cell, int slots) {
    Launcher.Outcome timed = build.execute("study", study(cell, slots, true));
    return new Found(timed.value("time-ms"), timed.value(MISSED));
  }

  private static String study(String cell, int slots, boolean timed) {
    return Text.format(
        "%s%nslots = %d, threads = 1, study { replications = 1, timed = %s, grid.receiver.algorithm = [du-psista] }",
        cell, slots, timed);
  }
}

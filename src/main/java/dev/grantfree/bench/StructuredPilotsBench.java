package dev.grantfree.bench;

import dev.grantfree.receiver.kernel.KernelKind;
import java.util.List;
import java.util.Objects;

/** A large Rayleigh cell with DFT pilots, against the same cell with Gaussian ones. */
final class StructuredPilotsBench {
  private static final int SLOTS = 64;
  private static final double NEAR_ORACLE_DB = 1;

  private StructuredPilotsBench() {}

  static void run(Results results) {
    double gaussian = microsNearOracle("gaussian", results);
    double dft = microsNearOracle("dft", results);
    results.add(
        Target.atMost(
            0.2,
            "x",
            "16,384 devices, within 1 dB of the oracle: time with DFT over Gaussian pilots",
            dft / gaussian));
  }

  /** Of the quickest among the catalogue's shallow configurations; NaN if none comes that near. */
  private static double microsNearOracle(String pilots, Results results) {
    BenchCell cell =
        new BenchCell(
            "16384 x 1024, " + pilots,
            "traffic.senders = 49, cell { devices = 16384, pilot-length = 1024, channel = rayleigh, pilots = "
                + pilots
                + " }",
            SLOTS);
    TimedComparison comparison = new TimedComparison(cell, SLOTS);
    Contender oracle = comparison.add(OwnContender.baseline(cell, KernelKind.AUTO, "oracle", 1));
    List<Contender> ours =
        cell.candidates().stream()
            .filter(configuration -> configuration.choice().effort() <= 3)
            .map(
                configuration ->
                    comparison.<Contender>add(
                        OwnContender.of(cell, KernelKind.AUTO, configuration)))
            .toList();
    comparison.run(results);
    double goalDb = Objects.requireNonNull(oracle.choosingAccuracy().nmseDb()) + NEAR_ORACLE_DB;
    return ours.stream()
        .filter(one -> one.choosingAccuracy().reaches(goalDb))
        .map(comparison::row)
        .mapToDouble(ContenderResult::singleMicros)
        .min()
        .orElse(Double.NaN);
  }
}

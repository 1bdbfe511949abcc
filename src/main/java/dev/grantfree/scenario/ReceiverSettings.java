package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.link.Detectors;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.external.Script;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.modes.RankedConfiguration;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The {@code receiver} block.
 *
 * @param algorithm a built-in name, a class or a script's absolute path; see {@link
 *     Scenario#algorithm}
 * @param model empty also if the algorithm runs no models
 */
public record ReceiverSettings(
    String algorithm,
    Duration budget,
    double falseAlarm,
    Optional<Path> model,
    KernelKind kernel,
    int queue,
    Overflow overflow,
    CostSettings cost,
    Assumptions assume,
    Memory memory,
    boolean stateful,
    OwnSettings own) {
  /** Whether earlier slots give a slot's prior. */
  public enum Memory {
    /** Where traffic or repetitions are expected to tie slots together. */
    AUTO,
    ON,
    OFF
  }

  public Optional<Script> script() {
    return Optional.of(algorithm).filter(Script::isNamedBy).map(name -> new Script(Path.of(name)));
  }

  static ReceiverSettings read(Section settings, CellSettings cell) {
    // A mistake is refused also in the settings of an algorithm that is not in use.
    Detectors.ALL.all().forEach(any -> any.check(ofDetectors(settings), cell.pilotLength()));
    var unused = RankedConfiguration.read(settings);
    Section receiver = settings.section("receiver");
    String algorithm = receiver.text("algorithm");
    return new ReceiverSettings(
        algorithm,
        receiver.duration("budget"),
        receiver.number("false-alarm", 1e-9, 0.5),
        receiver
            .optional("model", receiver::path)
            .filter(file -> Detectors.reads(algorithm, DetectorFactory.MODEL)),
        kernel(receiver, cell),
        receiver.integer("queue", 1, 1_000_000),
        receiver.choice("overflow", Overflow.class),
        CostSettings.read(receiver.section("cost")),
        Assumptions.read(receiver.section("assume"), cell),
        receiver.isFlag("memory")
            ? (receiver.flag("memory") ? Memory.ON : Memory.OFF)
            : receiver.choice("memory", Memory.class),
        receiver.flag("stateful"),
        OwnSettings.read(receiver));
  }

  static Section ofDetectors(Section settings) {
    return settings.only("receiver", "trainer");
  }

  private static KernelKind kernel(Section receiver, CellSettings cell) {
    KernelKind kernel = receiver.choice("kernel", KernelKind.class);
    if (kernel == KernelKind.FFT && !cell.structured()) {
      throw receiver.problem("kernel", "is fft, which needs cell.pilots = dft or zadoff-chu");
    }
    return kernel;
  }
}

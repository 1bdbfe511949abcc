package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Detectors;
import dev.grantfree.receiver.Pins;
import dev.grantfree.receiver.Recipe;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.external.Script;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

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
    Pins pins,
    double falseAlarm,
    Optional<Path> model,
    KernelKind kernel,
    int queue,
    Overflow overflow,
    CostSettings cost,
    Assumptions assume,
    OwnSettings own) {

  public Optional<Script> script() {
    return Optional.of(algorithm).filter(Script::isNamedBy).map(name -> new Script(Path.of(name)));
  }

  static ReceiverSettings read(Section receiver, CellSettings cell, Recipe recipe) {
    String algorithm = receiver.text("algorithm");
    return new ReceiverSettings(
        algorithm,
        receiver.duration("budget"),
        pins(receiver, cell, recipe),
        receiver.number("false-alarm", 1e-9, 0.5),
        receiver
            .optional("model", receiver::path)
            .filter(file -> Detectors.reads(algorithm, DetectorFactory.MODEL)),
        kernel(receiver, cell),
        receiver.integer("queue", 1, 1_000_000),
        receiver.choice("overflow", Overflow.class),
        CostSettings.read(receiver.section("cost")),
        Assumptions.read(receiver.section("assume"), cell),
        OwnSettings.read(receiver));
  }

  private static KernelKind kernel(Section receiver, CellSettings cell) {
    KernelKind kernel = receiver.choice("kernel", KernelKind.class);
    if (kernel == KernelKind.FFT && !cell.structured()) {
      throw receiver.problem("kernel", "is fft, which needs cell.pilots = dft or zadoff-chu");
    }
    return kernel;
  }

  /** Takes every value that a summary's choices can hold, so that any of them can be pinned. */
  private static Pins pins(Section receiver, CellSettings cell, Recipe recipe) {
    OptionalInt period = receiver.integerOr("auto", "period", Schedule.NEVER_EXACT, 10_000);
    OptionalInt sketchSize = receiver.integerOr("auto", "sketch-size", 0, 100_000);

    Optional<SketchKind> sketch =
        receiver.is("sketch", "none")
            ? Optional.empty()
            : receiver.unless(
                "auto", "sketch", (block, key) -> block.choice(key, SketchKind.class));
    if (receiver.is("sketch", "none") || sketchSize.orElse(1) == 0) {
      if (period.orElse(1) != 1) {
        throw receiver.problem(
            "period", "is " + period.getAsInt() + ", which needs a sketch of at least one row");
      }
      period = OptionalInt.of(1);
      sketchSize = OptionalInt.empty();
    }
    Pins pins =
        new Pins(
            period,
            sketch,
            sketchSize,
            receiver.integerOr("auto", "layers", 1, 10_000),
            receiver.unless(
                "auto", "threshold", (block, key) -> block.choice(key, ThresholdRule.class)),
            refit(receiver),
            recipe);
    checkTogether(pins, receiver, cell);
    return pins;
  }

  private static void checkTogether(Pins pins, Section receiver, CellSettings cell) {
    String algorithm = receiver.text("algorithm");
    boolean neverExact =
        Detectors.reads(algorithm, "receiver.period")
            ? pins.period().orElse(1) == Schedule.NEVER_EXACT
            : Detectors.reads(algorithm, "receiver.sketch");
    boolean shortlisted = pins.sketch().equals(Optional.of(SketchKind.SHORTLIST));
    int size = pins.sketchSize().orElse(1);
    if (size > cell.pilotLength() && !shortlisted) {
      throw receiver.problem(
          "sketch-size",
          "is "
              + size
              + ", but cannot exceed cell.pilot-length, which is "
              + cell.pilotLength()
              + ", unless receiver.sketch = shortlist");
    }
    if (shortlisted && (neverExact || pins.recipe() == Recipe.PAPER)) {
      throw receiver.problem(
          "sketch", "is shortlist, which needs some exact layers and trainer.recipe = fast");
    }
    if (pins.threshold().equals(Optional.of(ThresholdRule.POSTERIOR))
        && (neverExact || !pins.allowPosterior())) {
      throw receiver.problem(
          "threshold",
          "is posterior, which needs some exact layers, no sketch but shortlist, and trainer.recipe = fast");
    }
  }

  private static OptionalInt refit(Section receiver) {
    if (receiver.isFlag("refit")) {
      return receiver.flag("refit") ? OptionalInt.empty() : OptionalInt.of(0);
    }
    return OptionalInt.of(receiver.alsoAllowing("on, off").integer("refit", 0, 100));
  }
}

package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.Model;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The {@code receiver} block. An empty period, sketch size, layers or sketch means {@code auto}.
 *
 * @param algorithm a built-in name or a class; see {@link Scenario#requireAlgorithm}
 * @param refit the rounds, 0 for {@code off}; empty for {@code on}
 */
public record ReceiverSettings(
    String algorithm,
    Duration budget,
    OptionalInt period,
    OptionalInt sketchSize,
    OptionalInt layers,
    Optional<SketchKind> sketch,
    ThresholdRule threshold,
    OptionalInt refit,
    double falseAlarm,
    Optional<Path> model,
    KernelKind kernel,
    int queue,
    Overflow overflow,
    CostSettings cost) {

  /** The rounds of refit, with the usual number for {@code on}. */
  public int refitRounds() {
    return refit.orElse(Model.DEFAULT_REFIT_ROUNDS);
  }

  static ReceiverSettings read(Section receiver, CellSettings cell) {
    OptionalInt sketchSize = receiver.integerOr("auto", "sketch-size", 1, 100_000);
    if (sketchSize.orElse(1) > cell.pilotLength()) {
      throw receiver.problem(
          "sketch-size",
          "is "
              + sketchSize.getAsInt()
              + ", but cannot exceed cell.pilot-length, which is "
              + cell.pilotLength());
    }
    return new ReceiverSettings(
        receiver.text("algorithm"),
        receiver.duration("budget"),
        receiver.integerOr("auto", "period", 1, 10_000),
        sketchSize,
        receiver.integerOr("auto", "layers", 1, 10_000),
        receiver.unless("auto", "sketch", (block, key) -> block.choice(key, SketchKind.class)),
        receiver.choice("threshold", ThresholdRule.class),
        refit(receiver),
        receiver.number("false-alarm", 1e-9, 0.5),
        receiver.optional("model", receiver::path),
        receiver.choice("kernel", KernelKind.class),
        receiver.integer("queue", 1, 1_000_000),
        receiver.choice("overflow", Overflow.class),
        CostSettings.read(receiver.section("cost")));
  }

  private static OptionalInt refit(Section receiver) {
    if (receiver.isFlag("refit")) {
      return receiver.flag("refit") ? OptionalInt.empty() : OptionalInt.of(0);
    }
    return OptionalInt.of(receiver.alsoAllowing("on, off").integer("refit", 0, 100));
  }
}

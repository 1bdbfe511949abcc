package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import java.time.Duration;

/** The {@code trainer} block; {@code cpuShare} is of one core. */
public record TrainerSettings(boolean enabled, Duration every, double cpuShare) {
  static TrainerSettings read(Section trainer) {
    return new TrainerSettings(
        trainer.flag("enabled"), trainer.duration("every"), trainer.number("cpu-share", 0.01, 1));
  }
}

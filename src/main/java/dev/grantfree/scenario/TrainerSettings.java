package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.receiver.Recipe;
import java.time.Duration;

/** The {@code trainer} block; {@code cpuShare} is of one core. */
public record TrainerSettings(boolean enabled, Duration every, Recipe recipe, double cpuShare) {
  static TrainerSettings read(Section trainer) {
    return new TrainerSettings(
        trainer.flag("enabled"),
        trainer.duration("every"),
        trainer.choice("recipe", Recipe.class),
        trainer.number("cpu-share", 0.01, 1));
  }
}

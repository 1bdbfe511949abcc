package dev.grantfree.bench;

import dev.grantfree.core.Names;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Consumer;

/** The parts of the benchmark. */
public enum Benchmark {
  DEFAULT_CELL,
  SMALL_CELL,
  LARGE_CELL,
  STRUCTURED_PILOTS,
  ANTENNAS,
  FIELD_CELLS,
  VARYING_CHANNELS,
  COVARIANCE,
  SCRIPT,
  PYTHON,
  REAL_TIME,
  START_UP,
  STUDIES,
  RUN,
  SCALE;

  /**
   * Measures this machine's limits, then {@code parts}, telling {@code progress} of each. {@code
   * other} is the launcher of a build whose start-up and studies are timed too.
   */
  public static Results measure(
      Collection<Benchmark> parts, Optional<Path> other, Consumer<String> progress) {
    Results results = Results.start();
    for (Benchmark part : parts) {
      progress.accept(Names.of(part));
      part.addTo(results, other);
    }
    return results;
  }

  private void addTo(Results results, Optional<Path> other) {
    switch (this) {
      case DEFAULT_CELL -> DefaultCellBench.run(results);
      case SMALL_CELL -> OtherCellsBench.small(results);
      case LARGE_CELL -> OtherCellsBench.large(results);
      case STRUCTURED_PILOTS -> StructuredPilotsBench.run(results);
      case ANTENNAS -> OtherCellsBench.antennas(results);
      case FIELD_CELLS -> FieldCellsBench.run(results);
      case VARYING_CHANNELS -> FieldCellsBench.varyingChannels(results);
      case COVARIANCE -> FieldCellsBench.covariance(results);
      case REAL_TIME -> RealTimeBench.run(results);
      case START_UP -> StartUpBench.run(results, other);
      case STUDIES -> StudyBench.run(results, other);
      case SCRIPT -> ScriptBench.run(results);
      case PYTHON -> PythonBench.run(results);
      case RUN -> RunBench.run(results);
      case SCALE -> ScaleBench.run(results);
    }
  }
}

package dev.grantfree.bench;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Stopwatch;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import java.util.Arrays;
import java.util.List;

/**
 * What one core of this machine can do at most.
 *
 * @param multiplyAddsPerSecond in registers
 * @param bytesPerSecond read from an array far larger than the caches
 */
public record Limits(String arithmetic, double multiplyAddsPerSecond, double bytesPerSecond) {
  private static final int SPINS = 2_000_000;
  private static final int FLOATS = 1 << 26;

  @SuppressWarnings("unused") // Written so that the JIT cannot drop the work.
  private static volatile float sink;

  static Limits measure() {
    double[] spin =
        Race.best(3000, List.of(() -> Stopwatch.nanos(() -> sink = Floats.spin(SPINS))));

    // Processors differ in how many streams they read fastest, so two and four are both tried.
    Matrix memory = Matrix.zeros(1 << 12, FLOATS >> 12, false);
    Arrays.fill(memory.data(), 1);
    Matrix weights = Matrix.zeros(memory.columns(), 1, false);
    Runnable twoStreams = () -> readInHalves(memory.data());
    Runnable fourStreams = () -> new Multiplier().multiply(Operand.of(memory), weights);
    double[] read =
        Race.best(
            12, List.of(() -> Stopwatch.nanos(twoStreams), () -> Stopwatch.nanos(fourStreams)));

    return new Limits(
        Floats.description(),
        1e9 * SPINS / spin[0],
        1e9 * FLOATS * Float.BYTES / Math.min(read[0], read[1]));
  }

  private static void readInHalves(float[] memory) {
    int run = 1 << 16;
    for (int from = 0; from < memory.length / 2; from += run) {
      sink = Floats.dot(memory, from, memory, memory.length / 2 + from, run);
    }
  }
}

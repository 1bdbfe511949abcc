package dev.grantfree.receiver.kernel;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Names;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Operand;
import dev.grantfree.linalg.Spectrum;
import dev.grantfree.linalg.Transform;
import dev.grantfree.radio.pilots.ShapedPilots;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.commons.collections4.map.LRUMap;
import org.jspecify.annotations.Nullable;

/**
 * The pilot matrix A and what is derived from it: its adjoint, its Gram matrix and its sketches.
 * Each is computed once, and shared by all threads.
 */
public final class PilotOperators {

  // Auto leaves room for a few sketched Gram matrices, and keeps the set-up to a few seconds.
  private static final long LARGEST_AUTO_GRAM_BYTES = 256L << 20;

  // An FFT's tables take as much memory as this many rows of A.
  private static final int FFT_TABLE_ROWS = 8;

  private final Dictionary matrix;
  private final int planes;
  private final KernelKind kind;
  private final long seed;
  private final Equations exact;
  private final @Nullable Matrix givenSketch;
  private final float[] pilotEnergies;
  private final Map<SketchSpec, List<Equations>> sketched = new ConcurrentHashMap<>();
  private final Map<IntBuffer, PilotOperators> subsets = new ConcurrentHashMap<>();
  private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();
  private final Map<FloatBuffer, PilotOperators> shaped =
      Collections.synchronizedMap(new LRUMap<>(8));
  private volatile double largestEigenvalue;
  private volatile String digest = "";

  private PilotOperators(
      Dictionary matrix,
      int planes,
      KernelKind kind,
      long seed,
      Equations exact,
      @Nullable Matrix givenSketch) {
    this.matrix = matrix;
    this.planes = planes;
    this.kind = kind;
    this.seed = seed;
    this.exact = exact;
    this.givenSketch = givenSketch;
    this.pilotEnergies = new float[matrix.columns()];
    for (int column = 0; column < pilotEnergies.length; column++) {
      pilotEnergies[column] = (float) matrix.columnEnergy(column);
    }
  }

  /** For observations with so many antennas. Sketches are drawn from {@code seed}. */
  public static PilotOperators create(Dictionary pilots, int antennas, KernelKind kind, long seed) {
    KernelKind chosen =
        resolve(kind, pilots.columns(), pilots.complex(), pilots instanceof Transform);
    Dictionary matrix = chosen == KernelKind.FFT ? pilots : pilots.toMatrix();
    int planes = antennas * pilots.parts();
    Equations exact = Equations.exact(matrix, planes, chosen == KernelKind.GRAM);
    return new PilotOperators(matrix, planes, chosen, seed, exact, null);
  }

  /** The kernel that is used when {@code kind} is asked for: never {@code AUTO}. */
  public static KernelKind resolve(
      KernelKind kind, int columns, boolean complex, boolean structured) {
    if (kind != KernelKind.AUTO) {
      return kind;
    }
    if (structured) {
      return KernelKind.FFT;
    }
    // The heap's size must not decide: the kernel sets a slot's work, and so a virtual run's
    // results.
    return bytes(columns, columns, complex) <= LARGEST_AUTO_GRAM_BYTES
        ? KernelKind.GRAM
        : KernelKind.DIRECT;
  }

  /**
   * The heap that the operators take, pilots included.
   *
   * @param sketchSizes one entry for each Gaussian or Count sketch in use; row blocks take nothing
   */
  public static long bytesNeeded(
      KernelKind kind, int columns, int pilotLength, boolean complex, int... sketchSizes) {
    if (kind == KernelKind.FFT) {
      return bytes(FFT_TABLE_ROWS, columns, complex);
    }
    boolean withGram = resolve(kind, columns, complex, false) == KernelKind.GRAM;
    long gram = withGram ? bytes(columns, columns, complex) : 0;
    long total = 2 * bytes(pilotLength, columns, complex) + gram;
    for (int sketchSize : sketchSizes) {
      total += 2 * bytes(sketchSize, columns, complex) + gram;
    }
    return total;
  }

  /** A copy whose sketched layers all use {@code sketch} (l × m), whatever a model says. */
  public PilotOperators withSketchMatrix(Matrix sketch) {
    return new PilotOperators(matrix, planes, kind, seed, exact, sketch);
  }

  /** The operators of only these columns, for an access point that serves some of the devices. */
  public PilotOperators ofColumns(int[] columns) {
    return subsets.computeIfAbsent(
        IntBuffer.wrap(columns),
        unused -> {
          Matrix own = matrix.select(columns);
          return new PilotOperators(
              own, planes, KernelKind.DIRECT, seed, Equations.ofAccessPoint(own), null);
        });
  }

  /** The operators of each pilot times each of these shapes. */
  public PilotOperators shaped(Matrix shapes) {
    return shaped.computeIfAbsent(
        FloatBuffer.wrap(shapes.data()),
        unused -> {
          // With several columns for each sender, the Gram matrix seldom saves work.
          KernelKind own =
              kind == KernelKind.GRAM && shapes.columns() > 1 ? KernelKind.DIRECT : kind;
          return create(ShapedPilots.of(matrix, shapes), planes / matrix.parts(), own, seed);
        });
  }

  /** The one value of this type that an algorithm derives from the pilots alone. */
  public <T> T shared(Class<T> type, Supplier<T> derive) {
    return type.cast(derived.computeIfAbsent(type, unused -> derive.get()));
  }

  /** Never {@code AUTO}. */
  public KernelKind kind() {
    return kind;
  }

  /** Such as "gram, 512-bit vectors". */
  public String describe() {
    return Names.of(kind) + ", " + (kind == KernelKind.REFERENCE ? "ND4J" : Floats.description());
  }

  /** A, column by column. It is stored unless the kernel is the FFT. */
  public Dictionary matrix() {
    return matrix;
  }

  /** A, for products. */
  public LinearMap forward() {
    return exact.matrix();
  }

  /** Aᴴ. */
  public LinearMap adjoint() {
    return exact.adjoint();
  }

  /** AᴴA, if this is the gram kernel. It keeps all 32 bits, as least-squares fits need them. */
  public Optional<Operand> gram() {
    return Optional.ofNullable(exact.gram());
  }

  /** Each column's squared norm. Not to be changed. */
  public float[] pilotEnergies() {
    return pilotEnergies;
  }

  /** A new array of their reciprocals, with zero for a column of zeros. */
  public float[] inversePilotEnergies() {
    float[] inverses = new float[pilotEnergies.length];
    for (int j = 0; j < inverses.length; j++) {
      inverses[j] = pilotEnergies[j] > 0 ? 1 / pilotEnergies[j] : 0;
    }
    return inverses;
  }

  public double meanPilotEnergy() {
    return Floats.mean(pilotEnergies);
  }

  /** λmax(AᴴA). */
  public double largestEigenvalue() {
    if (largestEigenvalue == 0) {
      largestEigenvalue = Spectrum.largestEigenvalue(forward(), adjoint());
    }
    return largestEigenvalue;
  }

  /** Equal for operators that give equal results. */
  public String digest() {
    if (digest.isEmpty()) {
      float[] sketch = givenSketch == null ? new float[0] : givenSketch.data();
      digest = Floats.sha256(List.of(matrix.fingerprint(), sketch)) + " " + describe() + " " + seed;
    }
    return digest;
  }

  /** The equations of an exact layer. */
  public Equations exact() {
    return exact;
  }

  /** The equations that sketched layers use in turn. */
  public List<Equations> sketched(SketchKind sketch, int size) {
    return sketched.computeIfAbsent(new SketchSpec(sketch, size), this::sketchedEquations);
  }

  private List<Equations> sketchedEquations(SketchSpec key) {
    if (givenSketch != null) {
      return equationsOf(Sketch.of(givenSketch));
    }
    Rng rng = Rng.of(seed, "sketch", key.kind().name().hashCode(), key.size());
    return switch (key.kind()) {
      case GAUSSIAN -> equationsOf(Sketch.gaussian(key.size(), matrix.rows(), rng));
      case COUNT -> equationsOf(Sketch.count(key.size(), matrix.rows(), rng));
      case ROW_BLOCKS -> rowBlocks(Math.min(key.size(), matrix.rows()));
      case SHORTLIST -> List.of(exact);
    };
  }

  private List<Equations> equationsOf(Sketch sketch) {
    return List.of(Equations.sketched(sketch, matrix, planes, kind == KernelKind.GRAM));
  }

  /** Where l does not divide m, the last block overlaps the one before. */
  private List<Equations> rowBlocks(int rows) {
    List<Equations> blocks = new ArrayList<>();
    for (int first = 0; first < matrix.rows(); first += rows) {
      blocks.add(
          Equations.rowBlock(matrix, adjoint(), Math.min(first, matrix.rows() - rows), rows));
    }
    return blocks;
  }

  private static long bytes(long rows, long columns, boolean complex) {
    return rows * columns * (complex ? 2 : 1) * Float.BYTES;
  }
}

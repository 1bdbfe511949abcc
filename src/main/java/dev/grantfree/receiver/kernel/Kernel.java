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
import dev.grantfree.radio.Uplink;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * What all workers share for one pilot matrix: its adjoint, its Gram matrix and its sketches, each
 * made once. Thread-safe; the recoveries that it hands out are not.
 */
public final class Kernel {
  // Auto leaves room for a few sketched Gram matrices, and keeps the set-up to a few seconds.
  private static final long LARGEST_AUTO_GRAM_BYTES = 256L << 20;

  // An FFT's tables take as much as this many rows of A would.
  private static final int FFT_TABLE_ROWS = 8;
  private static final int FLOATS_AT_ONCE = 1 << 14;

  private record SketchKey(SketchKind kind, int size) {}

  /** What depends on the pilots alone, and is made when it is first needed. */
  private static final class Derived {
    final Map<SketchKey, List<Equations>> sketched = new ConcurrentHashMap<>();
    volatile double largestEigenvalue;
    final Map<Class<?>, Object> byType = new ConcurrentHashMap<>();
  }

  private final Uplink uplink;
  private final int freedom;
  private final KernelKind kind;
  private final long seed;
  private final Equations exact;
  private final @Nullable Matrix givenSketch;
  private final float[] pilotEnergies;
  private final Derived derived;
  private volatile String digest = "";
  private volatile List<AccessPoint> points = List.of();

  private Kernel(
      Uplink uplink, KernelKind kind, long seed, Equations exact, @Nullable Matrix givenSketch) {
    this.uplink = uplink;
    this.freedom = uplink.planes();
    this.kind = kind;
    this.seed = seed;
    this.exact = exact;
    this.givenSketch = givenSketch;
    this.derived = new Derived();
    this.pilotEnergies = new float[uplink.columns()];
    for (int device = 0; device < pilotEnergies.length; device++) {
      pilotEnergies[device] = (float) uplink.pilots().columnEnergy(device);
    }
  }

  private Kernel(Kernel samePilots, Uplink uplink, int freedom) {
    this.uplink = uplink;
    this.freedom = freedom;
    this.kind = samePilots.kind;
    this.seed = samePilots.seed;
    this.exact = samePilots.exact;
    this.givenSketch = samePilots.givenSketch;
    this.derived = samePilots.derived;
    this.pilotEnergies = samePilots.pilotEnergies;
  }

  /** Prepares for {@code uplink}. Sketches are drawn from {@code seed}. */
  public static Kernel create(Uplink uplink, KernelKind kind, long seed) {
    Dictionary given = uplink.pilots();
    KernelKind chosen =
        resolve(kind, uplink.columns(), uplink.complex(), given instanceof Transform);
    Dictionary pilots = chosen == KernelKind.FFT ? given : given.toMatrix();
    Uplink own =
        new Uplink(pilots, uplink.antennas(), uplink.gains(), uplink.busyness(), uplink.coverage());
    return new Kernel(own, chosen, seed, Equations.exact(own, chosen == KernelKind.GRAM), null);
  }

  /** The kind that is used when {@code kind} is asked for: never {@code AUTO}. */
  public static KernelKind resolve(
      KernelKind kind, int devices, boolean complex, boolean structured) {
    if (kind != KernelKind.AUTO) {
      return kind;
    }
    if (structured) {
      return KernelKind.FFT;
    }
    // Not by the heap: the kernel decides a slot's work, and so the results of a virtual run.
    return bytes(devices, devices, complex) <= LARGEST_AUTO_GRAM_BYTES
        ? KernelKind.GRAM
        : KernelKind.DIRECT;
  }

  /**
   * The heap that a kernel takes, pilots included.
   *
   * @param sketchSizes one entry for each Gaussian or Count sketch in use; row blocks take nothing
   */
  public static long bytesNeeded(
      KernelKind kind, int devices, int pilotLength, boolean complex, int... sketchSizes) {
    if (kind == KernelKind.FFT) {
      return bytes(FFT_TABLE_ROWS, devices, complex);
    }
    boolean withGram = resolve(kind, devices, complex, false) == KernelKind.GRAM;
    long gram = withGram ? bytes(devices, devices, complex) : 0;
    long total = 2 * bytes(pilotLength, devices, complex) + gram;
    for (int sketchSize : sketchSizes) {
      total += 2 * bytes(sketchSize, devices, complex) + gram;
    }
    return total;
  }

  /** A kernel whose sketched layers all use {@code sketchMatrix} (l × m), whatever a model says. */
  public Kernel withSketchMatrix(Matrix sketchMatrix) {
    return new Kernel(uplink, kind, seed, exact, sketchMatrix);
  }

  /** The same matrices, for a receiver that believes in other gains and activities. */
  public Kernel believing(float[] gains, float[] busyness) {
    return new Kernel(
        this,
        new Uplink(uplink.pilots(), uplink.antennas(), gains, busyness, uplink.coverage()),
        freedom);
  }

  /** The same matrices, for one access point that listens for all devices. */
  public Kernel at(int point) {
    if (uplink.points() == 1) {
      return this;
    }
    Uplink own =
        new Uplink(uplink.pilots(), uplink.antennas() / uplink.points(), uplink.gains(point));
    return new Kernel(this, own, own.planes());
  }

  /** The access points that serve any device. */
  public List<AccessPoint> points() {
    if (points.isEmpty()) {
      int[] all = IntStream.range(0, uplink.columns()).toArray();
      List<int[]> served =
          uplink.coverage().serving() < uplink.points() ? uplink.coverage().served() : List.of();
      points =
          IntStream.range(0, uplink.points())
              .filter(point -> served.isEmpty() || served.get(point).length > 0)
              .mapToObj(
                  point ->
                      served.isEmpty()
                          ? new AccessPoint(point, at(point), all, 0)
                          : serving(point, served.get(point)))
              .toList();
    }
    return points;
  }

  private AccessPoint serving(int point, int[] devices) {
    int[] columns = Arrays.stream(devices).flatMap(uplink.layout()::columnsOf).toArray();
    float[] others = uplink.gains(point).clone();
    float[] gains = new float[devices.length];
    for (int k = 0; k < devices.length; k++) {
      gains[k] = others[devices[k]];
      others[devices[k]] = 0;
    }
    Matrix pilots = uplink.pilots().select(columns);
    Uplink own = new Uplink(pilots, uplink.antennas() / uplink.points(), gains);
    Kernel kernel = new Kernel(own, KernelKind.DIRECT, seed, Equations.ofAccessPoint(pilots), null);
    double unserved = IntStream.range(0, others.length).mapToDouble(device -> others[device]).sum();
    return new AccessPoint(point, kernel, columns, unserved);
  }

  /** The same matrices, for observations that were rotated into so many columns. */
  public Kernel compressedTo(int columns) {
    return new Kernel(
        this, new Uplink(uplink.pilots(), columns, uplink.gains(), uplink.busyness()), freedom);
  }

  public Uplink uplink() {
    return uplink;
  }

  /** The independent real numbers in a row of X or Y: its planes, before any compression. */
  public int freedom() {
    return freedom;
  }

  /** The one value of this type that an algorithm derives from the pilots alone. */
  public <T> T shared(Class<T> type, Supplier<T> derive) {
    return type.cast(derived.byType.computeIfAbsent(type, unused -> derive.get()));
  }

  /** Never {@code AUTO}. */
  public KernelKind kind() {
    return kind;
  }

  /** Such as "gram, 512-bit vectors". */
  public String describe() {
    return Names.of(kind) + ", " + (kind == KernelKind.REFERENCE ? "ND4J" : Floats.description());
  }

  /** A. */
  public LinearMap pilots() {
    return exact.matrix();
  }

  /** Aᴴ. */
  public LinearMap adjoint() {
    return exact.adjoint();
  }

  /** AᴴA, if this is the gram kernel. */
  public Optional<Operand> gram() {
    return Optional.ofNullable(exact.gram());
  }

  /** Each column's squared norm. Not to be changed. */
  public float[] pilotEnergies() {
    return pilotEnergies;
  }

  /** A new array of one over each, or of zero for a pilot of zeros. */
  public float[] inversePilotEnergies() {
    float[] inverses = new float[pilotEnergies.length];
    for (int j = 0; j < inverses.length; j++) {
      inverses[j] = pilotEnergies[j] > 0 ? 1 / pilotEnergies[j] : 0;
    }
    return inverses;
  }

  public double meanPilotEnergy() {
    return IntStream.range(0, pilotEnergies.length)
        .mapToDouble(j -> pilotEnergies[j])
        .average()
        .orElseThrow();
  }

  /** λmax(AᴴA). */
  public double largestEigenvalue() {
    if (derived.largestEigenvalue == 0) {
      derived.largestEigenvalue = Spectrum.largestEigenvalue(pilots(), adjoint());
    }
    return derived.largestEigenvalue;
  }

  /** Equal for kernels that give equal results. */
  public String digest() {
    if (digest.isEmpty()) {
      float[] sketch = givenSketch == null ? new float[0] : givenSketch.data();
      digest =
          List.of(
                  sha256(uplink.pilots().fingerprint()),
                  uplink.columns(),
                  sha256(uplink.gains()),
                  uplink.coverage().gains().stream().map(Kernel::sha256).toList(),
                  uplink.coverage().serving(),
                  sha256(uplink.busyness()),
                  sha256(sketch),
                  uplink.pilotLength(),
                  uplink.antennas(),
                  describe(),
                  seed)
              .toString();
    }
    return digest;
  }

  /** The system of an exact layer. */
  public Equations exact() {
    return exact;
  }

  /** The systems that sketched layers take in turn. */
  public List<Equations> sketched(SketchKind sketch, int size) {
    return derived.sketched.computeIfAbsent(new SketchKey(sketch, size), this::sketchedEquations);
  }

  private List<Equations> sketchedEquations(SketchKey key) {
    if (givenSketch != null) {
      return equationsOf(Sketch.of(givenSketch));
    }
    Rng rng = Rng.of(seed, "sketch", key.kind().name().hashCode(), key.size());
    return switch (key.kind()) {
      case GAUSSIAN -> equationsOf(Sketch.gaussian(key.size(), uplink.pilotLength(), rng));
      case COUNT -> equationsOf(Sketch.count(key.size(), uplink.pilotLength(), rng));
      case ROW_BLOCKS -> rowBlocks(Math.min(key.size(), uplink.pilotLength()));
      case SHORTLIST -> List.of(exact);
    };
  }

  private List<Equations> equationsOf(Sketch sketch) {
    return List.of(Equations.sketched(sketch, uplink, kind == KernelKind.GRAM));
  }

  /** Where l does not divide m, the last block overlaps the one before. */
  private List<Equations> rowBlocks(int rows) {
    List<Equations> blocks = new ArrayList<>();
    for (int first = 0; first < uplink.pilotLength(); first += rows) {
      int start = Math.min(first, uplink.pilotLength() - rows);
      blocks.add(Equations.rowBlock(uplink.pilots(), adjoint(), start, rows));
    }
    return blocks;
  }

  private static String sha256(float[] values) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer buffer = ByteBuffer.allocate(FLOATS_AT_ONCE * Float.BYTES);
    for (int from = 0; from < values.length; from += FLOATS_AT_ONCE) {
      int count = Math.min(FLOATS_AT_ONCE, values.length - from);
      buffer.asFloatBuffer().put(values, from, count);
      digest.update(buffer.array(), 0, count * Float.BYTES);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static long bytes(long rows, long columns, boolean complex) {
    return rows * columns * (complex ? 2 : 1) * Float.BYTES;
  }
}

package dev.grantfree.receiver.external;

import com.fasterxml.jackson.databind.JsonNode;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.Text;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.ChannelModel;
import dev.grantfree.radio.Deployment;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Placement;
import dev.grantfree.radio.ResourceGrid;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.jspecify.annotations.Nullable;

/**
 * A user's script that draws a slot's channels, and perhaps gives the devices' gains. No
 * interpreter starts before either is needed. Thread-safe.
 *
 * <p>A request with a text loads the cell. Any other has one column: the slot's number, its seed,
 * the cell's seed and the senders. It is answered by their channels with the field "shape", or by
 * the gains if it names no senders.
 */
public final class ScriptChannel implements ChannelModel, Deployment {
  private static final int PROBED_SENDERS = 64;
  private static final int PROBED_DRAWS = 256;
  private static final double MOST_POWER_RATIO = 2;
  private static final double LEAST_GAIN = 1e-20;
  private static final double MOST_GAIN = 1e12;

  /** An independent slot gets a random number below this, so that it samples a moment in time. */
  private static final int SLOT_NUMBERS = 1_000_000;

  /** Every point and trial of a study would warn anew. */
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  /** What only running the script shows. */
  private record Probe(float[] gains, boolean varies, String identity) {}

  private final Script script;
  private final OwnSettings settings;
  private final int devices;
  private final int antennas;
  private final ResourceGrid grid;
  private final long runSeed;
  private final SortedMap<String, Object> fields = new TreeMap<>();
  private final ScriptProcesses processes;
  private @Nullable Probe probe;

  /** The gains follow {@code placementSeed}. */
  public ScriptChannel(
      Script script,
      OwnSettings settings,
      int devices,
      int antennas,
      ResourceGrid grid,
      long runSeed,
      long placementSeed) {
    this.script = script;
    this.settings = settings;
    this.devices = devices;
    this.antennas = antennas;
    this.grid = grid;
    this.runSeed = runSeed;
    fields.put("devices", devices);
    fields.put("antennas", antennas);
    fields.put("rows", grid.rows());
    fields.put("subcarriers", grid.subcarriers());
    fields.put("subcarrier_spacing", grid.spacingHz());
    fields.put("symbol_time", grid.symbolSeconds());
    fields.put("slot_time", grid.slotSeconds());
    fields.put("options", settings.options());
    fields.put("seed", Rng.split(placementSeed, "placement") >>> 32);
    this.processes =
        new ScriptProcesses(
            script, settings, () -> ScriptMessage.loading(script, fields, List.of()));
  }

  public Path file() {
    return script.file();
  }

  /** Ends its interpreters, once the scenario's last slot is drawn. */
  public void release() {
    ScriptProcesses.closeAllOf(settings);
  }

  @Override
  public boolean complex() {
    return true;
  }

  @Override
  public boolean variesOverPilot() {
    return probe().varies();
  }

  @Override
  public Optional<Placement> place(int count, Rng rng) {
    return Optional.empty();
  }

  @Override
  public LargeScaleGains gains(int count, Rng rng) {
    return LargeScaleGains.of(probe().gains());
  }

  @Override
  public ChannelModel inSlot(int[] senders, long slot, long seed) {
    if (senders.length == 0) {
      return this;
    }
    Probe known = probe();
    NumericArray channels = channels(senders, slot, seed, runSeed);
    if (channels.length(1) > 1 && !known.varies()) {
      throw failure(
          "its channels were flat at first, and now vary over the pilot; give one shape in all slots");
    }
    return new DrawnSlot(senders, channels, known, grid);
  }

  @Override
  public void draw(int device, long slot, Rng rng, Matrix coefficients) {
    inSlot(new int[] {device}, slot, rng.nextLong()).draw(device, slot, rng, coefficients);
  }

  /** Names the code, the files that it reads and all that it is told, but not where it lies. */
  @Override
  public String toString() {
    return probe().identity();
  }

  private synchronized Probe probe() {
    if (probe != null) {
      return probe;
    }
    Optional<String> fault = script.fault();
    if (fault.isPresent()) {
      throw new BadInputException("cell.channel is " + file() + ", which " + fault.get() + ".");
    }
    float[] gains = askGains();
    int count = Math.min(PROBED_SENDERS, devices);
    boolean varies = false;
    DoubleStream.Builder powers = DoubleStream.builder();
    for (int first = 0; first < PROBED_DRAWS; first += count) {
      int[] senders = new CombinationSampler(Rng.of(first, "probe"), devices, count).sample();
      Arrays.sort(senders);
      NumericArray channels = channels(senders, INDEPENDENT_SLOT, first, runSeed);
      varies |= channels.length(1) > 1;
      for (int i = 0; i < channels.size(); i++) {
        powers.add(
            (Math.pow(channels.real()[i], 2) + Math.pow(channels.imaginaryAt(i), 2))
                / gains[senders[i % count]]);
      }
    }
    checkPower(powers.build().average().orElseThrow());
    Set<String> digests = new TreeSet<>(processes.digestsOfFilesRead());
    NamedFiles.of(script, OwnSettings.texts(settings.options()))
        .forEach(file -> digests.add(InputIdentity.digestOf(file)));
    probe = new Probe(gains, varies, List.of(script.name(), digests, fields, grid).toString());
    return probe;
  }

  private void checkPower(double ratio) {
    String warning =
        Text.format(
            "Warning: the channels of %s have %.2g times the mean power that its gains state (1 unless it gives them), so the SNR and the receiver's belief are wrong.",
            file(), ratio);
    if (Math.max(ratio, 1 / ratio) > MOST_POWER_RATIO && WARNED.add(warning)) {
      System.err.println(warning);
    }
  }

  private float[] askGains() {
    NumericArray given = ask(new double[3]).arrays().get(0);
    if (given.complex()
        || given.size() != devices
        || Math.min(given.length(0), given.length(1)) > 1) {
      throw failure(
          Text.format(
              "its gains are %s, but must be one real number for each of %d devices",
              given.complex() ? "complex" : NumericArray.describe(given.shape()), devices));
    }
    float[] gains = new float[devices];
    for (int device = 0; device < devices; device++) {
      double gain = given.real()[device];
      if (!(gain >= LEAST_GAIN && gain <= MOST_GAIN)) {
        throw failure(
            "its gain of device "
                + (device + 1)
                + " (counted from 1) is "
                + gain
                + ", but must be a power from 1e-20 to 1e12, not in dB");
      }
      gains[device] = (float) gain;
    }
    return gains;
  }

  /** Senders × 1 × antennas, or senders × rows × antennas, with their gains. */
  private NumericArray channels(int[] senders, long slot, long seed, long fadingSeed) {
    // The paper's training gives all its slots one seed, so the senders are mixed in.
    Rng rng = Rng.of(seed, "script", Arrays.hashCode(senders));
    boolean alone = slot == INDEPENDENT_SLOT;
    // A double holds 53 bits, and MATLAB takes seeds of 32.
    DoubleStream head =
        DoubleStream.of(
            (double) (alone ? rng.nextInt(SLOT_NUMBERS) : slot),
            (double) (rng.nextLong() >>> 11),
            (double) (Rng.split(alone ? seed : fadingSeed, "lasting") >>> 32));
    ScriptMessage reply =
        ask(DoubleStream.concat(head, Arrays.stream(senders).asDoubleStream()).toArray());
    NumericArray values = reply.arrays().get(0);
    int[] shape = reply.fields().path("shape").valueStream().mapToInt(JsonNode::asInt).toArray();
    NumericArray given =
        new NumericArray(
            "the channel " + file() + " failed" + (alone ? "" : " in slot " + slot),
            shape,
            values.real(),
            values.imaginary());
    // MATLAB drops a last length of 1, so lengths are compared and not shapes.
    int rows = given.size() / senders.length / antennas;
    boolean flat = given.length(1) == antennas && rows == 1;
    boolean varying = given.length(1) == grid.rows() && given.length(2) == antennas;
    if (given.length(0) != senders.length || shape.length > 3 || !(flat || varying)) {
      throw failure(
          Text.format(
              "it gave %s, but must give %s (senders x antennas) or %s (senders x rows of Y x antennas)",
              NumericArray.describe(shape),
              NumericArray.describe(senders.length, antennas),
              NumericArray.describe(senders.length, grid.rows(), antennas)));
    }
    return given.requireFinite().reshaped(senders.length, rows, antennas);
  }

  private ScriptMessage ask(double[] column) {
    NumericArray request =
        new NumericArray("request", new int[] {column.length}, column, new double[0]);
    try {
      return processes.ask(new ScriptMessage("", List.of(request)));
    } catch (BadInputException e) {
      throw new BadInputException("the channel " + file() + " failed: " + e.getMessage(), e);
    }
  }

  private BadInputException failure(String cause) {
    return new BadInputException("the channel " + file() + " failed: " + cause);
  }

  /** One slot's answer. The gains are taken out of it, as the generator applies them. */
  private record DrawnSlot(int[] senders, NumericArray channels, Probe probe, ResourceGrid grid)
      implements ChannelModel {
    @Override
    public boolean complex() {
      return true;
    }

    @Override
    public boolean variesOverPilot() {
      return probe.varies();
    }

    @Override
    public void draw(int device, long slot, Rng rng, Matrix coefficients) {
      int sender = Arrays.binarySearch(senders, device);
      int rows = channels.length(1);
      double scale = 1 / Math.sqrt(probe.gains()[device]);
      for (int position = 0; position < coefficients.rows(); position++) {
        int row = Math.min(pilotRow(position), rows - 1);
        for (int antenna = 0; antenna < coefficients.columns(); antenna++) {
          int index = sender + senders.length * (row + rows * antenna);
          coefficients.set(
              position,
              antenna,
              scale * channels.real()[index],
              scale * channels.imaginaryAt(index));
        }
      }
    }

    /** A position of the payload takes the pilot's last row on the same subcarrier. */
    private int pilotRow(int position) {
      int last = grid.rows() - 1;
      return position <= last
          ? position
          : last - (last - grid.subcarrier(position)) % grid.subcarriers();
    }
  }
}

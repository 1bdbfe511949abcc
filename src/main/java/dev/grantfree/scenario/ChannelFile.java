package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.Section;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.MeasuredChannels;
import java.util.Map;

/** Reads {@code cell.channel-file}. */
final class ChannelFile {
  static final String KEY = "channel-file";

  private static final int MOST_ANTENNAS = 1024;
  private static final int MOST_SUBCARRIERS = 100_000;
  private static final LastMatrixFile<MeasuredChannels.Table> LAST = new LastMatrixFile<>();

  private ChannelFile() {}

  static MeasuredChannels.Table read(Section cell, Config given, int devices) {
    MatrixSource source = MatrixSource.parse(cell.fileName(KEY));
    // MATLAB saves positions × subcarriers × 1 as a matrix.
    boolean oneAntenna =
        given.hasPath("cell.antennas")
            && cell.integer("antennas", 1, MOST_ANTENNAS) == 1
            && cell.integer("subcarriers", 1, MOST_SUBCARRIERS) > 1;
    MeasuredChannels.Table table = LAST.get(source, oneAntenna, () -> load(source, oneAntenna));
    NumericArray channels = table.channels();
    String shape =
        source
            + " is "
            + NumericArray.describe(channels.shape())
            + " (positions x subcarriers x antennas)";
    PilotFile.requireSizes(
        cell,
        given,
        Map.of("subcarriers", channels.length(1), "antennas", channels.length(2)),
        shape);
    if (channels.length(0) < devices) {
      throw cell.problem(
          KEY,
          "has too few positions for " + devices + " devices: " + shape + "; lower cell.devices");
    }
    if (channels.length(1) > MOST_SUBCARRIERS || channels.length(2) > MOST_ANTENNAS) {
      throw cell.problem(KEY, "may have 100,000 subcarriers and 1,024 antennas, but " + shape);
    }
    return table;
  }

  private static MeasuredChannels.Table load(MatrixSource source, boolean oneAntenna) {
    NumericArray array = MatrixFiles.read(source);
    if (array.shape().length > 3) {
      throw BadInputException.formatted(
          "%s is %s, but channels are positions x antennas, or positions x subcarriers x antennas",
          source, NumericArray.describe(array.shape()));
    }
    return MeasuredChannels.Table.of(
        array.shape().length == 3 || oneAntenna
            ? array.reshaped(array.length(0), array.length(1), array.length(2))
            : array.reshaped(array.length(0), 1, array.length(1)));
  }
}

package dev.grantfree.receiver.external;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.receiver.ReceiverBelief;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** A script, which is asked through an interpreter that has it loaded. */
final class ScriptDetector implements OwnDetector {
  // Scores must not be negative, so negative ones are mapped, in order, to between 0 and this.
  private static final double FOLD = 1e-30;

  private final ScriptProcesses.Loaded loaded;

  ScriptDetector(ScriptProcesses.Loaded loaded) {
    this.loaded = loaded;
    ScriptProcesses.with(loaded, this::load, process -> process);
  }

  @Override
  public DetectorOutput detect(Matrix observation) {
    ScriptMessage request = new ScriptMessage("", List.of(NumericArray.of("Y", observation)));
    List<NumericArray> answer =
        ScriptProcesses.with(
            loaded, this::load, process -> process.ask(request, loaded.settings().timeout()));
    return new DetectorOutput(
        scores(answer.get(0)),
        answer.stream().skip(1).findFirst().map(NumericArray::requireFinite),
        OptionalLong.empty());
  }

  private ScriptMessage load() {
    ReceiverBelief belief = loaded.belief();
    int columns = belief.dimensions().columns();
    NumericArray gains = NumericArray.zeros("gains", false, columns, belief.dimensions().points());
    Arrays.setAll(gains.real(), i -> belief.power(i % columns, i / columns));
    Map<String, Object> fields =
        Map.of(
            "script",
            loaded.script().file().toString(),
            "activity",
            belief.conditions().activity(),
            "noise_variance",
            belief.conditions().noiseVariance(),
            "access_points",
            belief.dimensions().points(),
            "max_delay",
            belief.layout().delays() - 1,
            "options",
            loaded.settings().options());
    try {
      // In ASCII, so that no interpreter has to guess the encoding.
      String json =
          new ObjectMapper()
              .writer()
              .with(JsonWriteFeature.ESCAPE_NON_ASCII)
              .writeValueAsString(fields);
      return new ScriptMessage(json, List.of(NumericArray.of("A", loaded.pilots()), gains));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double[] scores(NumericArray given) {
    if (given.complex() || Math.min(given.length(0), given.length(1)) > 1) {
      throw new BadInputException(
          "its scores are "
              + (given.complex() ? "complex" : NumericArray.describe(given.shape()))
              + ", but must be one real number for each device");
    }
    double[] scores = given.real();
    for (int device = 0; device < scores.length; device++) {
      if (Double.isNaN(scores[device])) {
        throw new BadInputException(
            "its score of device " + (device + 1) + " (counted from 1) is NaN");
      }
      scores[device] = scores[device] >= 0 ? scores[device] + FOLD : FOLD / (1 - scores[device]);
    }
    return scores;
  }
}

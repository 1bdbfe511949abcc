package dev.grantfree.receiver.external;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A script, as a detector like those in Java. */
final class ScriptDetector implements Detector {
  // A score must not be negative, so negative ones are mapped, in their order, to below this.
  private static final double FOLD = 1e-30;

  private final Script script;
  private final OwnSettings settings;
  private @Nullable Cell cell;

  ScriptDetector(Script script, OwnSettings settings) {
    this.script = script;
    this.settings = settings;
  }

  @Override
  public void prepare(Cell given) {
    cell = given;
    withProcess(process -> process);
  }

  @Override
  public Detection detect(dev.grantfree.api.Matrix observation) {
    ScriptMessage request = new ScriptMessage("", List.of(array(observation)));
    List<NumericArray> answer = withProcess(process -> process.ask(request, settings.timeout()));
    Detection detection = Detection.of(scores(answer.get(0)));
    return answer.size() == 1
        ? detection
        : detection.withSignal(matrix(answer.get(1).requireFinite()));
  }

  private <T> T withProcess(Function<ScriptProcess, T> work) {
    Cell known = Objects.requireNonNull(cell);
    return ScriptProcesses.with(
        new ScriptProcesses.Loaded(script, settings, known), () -> load(known), work);
  }

  private ScriptMessage load(Cell known) {
    int columns = known.pilots().columns();
    NumericArray gains = NumericArray.zeros("gains", false, columns, known.accessPoints());
    Arrays.setAll(gains.real(), i -> known.signalPower(i % columns, i / columns));
    Map<String, Object> fields =
        Map.of(
            "script",
            script.file().toString(),
            "activity",
            known.activity(),
            "noise_variance",
            known.noiseVariance(),
            "access_points",
            known.accessPoints(),
            "max_delay",
            known.maxDelay(),
            "options",
            known.options());
    try {
      // In ASCII, so that no interpreter has to guess the encoding.
      String json =
          new ObjectMapper()
              .writer()
              .with(JsonWriteFeature.ESCAPE_NON_ASCII)
              .writeValueAsString(fields);
      return new ScriptMessage(json, List.of(array(known.pilots()), gains));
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

  private static NumericArray array(dev.grantfree.api.Matrix matrix) {
    int rows = matrix.rows();
    NumericArray array =
        NumericArray.zeros("the script's input", matrix.isComplex(), rows, matrix.columns());
    Arrays.setAll(array.real(), i -> matrix.real(i % rows, i / rows));
    Arrays.setAll(array.imaginary(), i -> matrix.imaginary(i % rows, i / rows));
    return array;
  }

  private static dev.grantfree.api.Matrix matrix(NumericArray array) {
    double[][] real = new double[array.length(0)][array.length(1)];
    double[][] imaginary = new double[array.length(0)][array.length(1)];
    for (int i = 0; i < array.size(); i++) {
      real[i % real.length][i / real.length] = array.real()[i];
      imaginary[i % real.length][i / real.length] = array.imaginaryAt(i);
    }
    return array.complex()
        ? dev.grantfree.api.Matrix.of(real, imaginary)
        : dev.grantfree.api.Matrix.of(real);
  }
}

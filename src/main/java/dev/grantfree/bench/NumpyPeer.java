package dev.grantfree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.external.Interpreters;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.scenario.Scenario;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** NumPy on one thread, in a process that holds a cell's matrices and runs jobs when told. */
final class NumpyPeer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SCRIPT = "numpy_peer.py";

  private final BenchCell cell;
  private final Process process;
  private final BufferedReader answers;
  private final Writer jobs;

  private NumpyPeer(BenchCell cell, Process process) {
    this.cell = cell;
    this.process = process;
    this.answers = process.inputReader(UTF_8);
    this.jobs = process.outputWriter(UTF_8);
  }

  /** Empty where there is no {@code python3} with NumPy. */
  static Optional<NumpyPeer> start(BenchCell cell) {
    try {
      Path folder = Files.createTempDirectory("grantfree-bench");
      try {
        writeInputs(cell, folder);
        return launch(cell, folder);
      } finally {
        FileUtils.deleteQuietly(folder.toFile());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "The inputs for NumPy could not be written: " + failure.getMessage(), failure);
    }
  }

  /** The layers of one of ours, which has residual thresholds and no refit. */
  Contender psista(OwnContender ours) {
    Model model = ours.model();
    return new NumpyContender(
        this,
        ours.algorithm(),
        Map.of(
            "algorithm",
            "psista",
            "period",
            model.schedule().period(),
            "eta",
            model.eta(),
            "lambda",
            model.lambda()));
  }

  /** {@code name} is amp or covariance. */
  Contender baseline(String name, int iterations) {
    return new NumpyContender(
        this, name + " T=" + iterations, Map.of("algorithm", name, "iterations", iterations));
  }

  /** Does {@code work} with NumPy, or without it if it is missing, which a note then says. */
  static void with(BenchCell cell, Results results, Consumer<Optional<NumpyPeer>> work) {
    Optional<NumpyPeer> peer = start(cell);
    if (peer.isEmpty()) {
      results.notes().add(cell.name + ": NumPy was left out, as python3 with NumPy was not found.");
    }
    try {
      work.accept(peer);
    } finally {
      peer.ifPresent(NumpyPeer::close);
    }
  }

  @Override
  public void close() {
    process.destroy();
  }

  private static Optional<NumpyPeer> launch(BenchCell cell, Path folder) {
    ProcessBuilder python =
        new ProcessBuilder("python3", folder.resolve(SCRIPT).toString(), folder.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    Interpreters.THREAD_LIMITS.forEach(name -> python.environment().put(name, "1"));
    try {
      NumpyPeer peer = new NumpyPeer(cell, python.start());
      return peer.answers.readLine() == null ? Optional.empty() : Optional.of(peer);
    } catch (IOException noPython) {
      return Optional.empty();
    }
  }

  private static void writeInputs(BenchCell cell, Path folder) throws IOException {
    try (InputStream script = requireNonNull(NumpyPeer.class.getResourceAsStream(SCRIPT))) {
      Files.copy(script, folder.resolve(SCRIPT));
    }
    float[] gains = cell.belief(KernelKind.AUTO).gains().overall();
    Matrix signal =
        Matrix.zeros(gains.length, cell.scenario.cell().antennas(), cell.pilots.complex());
    write(folder.resolve("A.npy"), List.of(cell.pilots.toMatrix()), Function.identity());
    write(
        folder.resolve("G.npy"),
        List.of(new Matrix(gains.length, 1, false, gains)),
        Function.identity());
    write(folder.resolve("S.npy"), List.of(cell.sketch), Function.identity());
    List<Transmission> slots = ListUtils.union(cell.slots, cell.choosingSlots);
    write(folder.resolve("Y.npy"), slots, Transmission::observation);
    write(
        folder.resolve("X.npy"),
        slots,
        slot -> {
          slot.signal().writeTo(signal);
          return signal;
        });
  }

  /** Writes the items' matrices side by side. */
  private static <T> void write(Path file, List<T> items, Function<T, Matrix> matrixOf) {
    Matrix first = matrixOf.apply(items.get(0));
    NumericArray array =
        NumericArray.zeros("", first.complex(), first.rows(), first.columns() * items.size());
    int at = 0;
    for (T item : items) {
      Matrix matrix = matrixOf.apply(item);
      for (int i = 0; i < matrix.rows() * matrix.columns(); i++, at++) {
        array.real()[at] = matrix.real(i % matrix.rows(), i / matrix.rows());
        if (matrix.complex()) {
          array.imaginary()[at] = matrix.imaginary(i % matrix.rows(), i / matrix.rows());
        }
      }
    }
    MatrixWriter.write(new MatrixSource(file, null), array);
  }

  private record NumpyContender(NumpyPeer peer, String algorithm, Map<String, Object> settings)
      implements Contender {

    @Override
    public String engine() {
      return "NumPy";
    }

    @Override
    public Pass run(int count, int batch) {
      JsonNode answer = ask(0, count, batch);
      return new Pass(answer.path("nanos").asDouble() / count, nmseDb(answer), null);
    }

    @Override
    public Errors accuracy() {
      return errors(ask(0, peer.cell.slots.size(), 1));
    }

    @Override
    public Errors choosingAccuracy() {
      return errors(ask(peer.cell.slots.size(), peer.cell.choosingSlots.size(), 1));
    }

    private static Errors errors(JsonNode answer) {
      return new Errors(nmseDb(answer), answer.path("missed").asDouble());
    }

    private static @Nullable Double nmseDb(JsonNode answer) {
      return answer.has("nmse_db") ? answer.get("nmse_db").asDouble() : null;
    }

    private JsonNode ask(int first, int count, int batch) {
      Scenario scenario = peer.cell.scenario;
      Map<String, Object> job = new HashMap<>(settings);
      job.putAll(
          Map.of(
              "activity",
              scenario.conditions().activity(),
              "noise",
              scenario.conditions().noiseVariance(),
              "false_alarm",
              scenario.receiver().falseAlarm()));
      job.putAll(
          Map.of(
              "first",
              first,
              "count",
              count,
              "batch",
              batch,
              "antennas",
              scenario.cell().antennas()));
      try {
        peer.jobs.append(JSON.writeValueAsString(job)).append('\n').flush();
        String line = peer.answers.readLine();
        if (line == null) {
          throw new IOException("it has stopped");
        }
        return JSON.readTree(line);
      } catch (IOException failure) {
        throw new UncheckedIOException("NumPy gave no answer: " + failure.getMessage(), failure);
      }
    }
  }
}

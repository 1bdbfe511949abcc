package dev.grantfree.cli;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Text;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.receiver.Decision;
import dev.grantfree.recover.KnownGains;
import dev.grantfree.recover.Recovered;
import dev.grantfree.recover.RecoveryJob;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code grantfree recover}. */
@Command(
    name = "recover",
    description = {
      "Recover the sparse X in Y = A X + W from your own matrices.",
      "Reads .npy, .npz, .mat and text, real or complex; FILE:NAME picks a variable. With no"
          + " model, it estimates sparsity, scale and noise, and trains for your matrix."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  grantfree recover --matrix A.npy --observations Y.npy --out X.npy",
      "  grantfree recover --matrix run.mat:A --observations run.mat:Y \\",
      "      --truth run.mat:X --set receiver.algorithm=amp --out amp.mat"
    })
final class RecoverCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--matrix", required = true, paramLabel = "FILE", description = "A, m x n.")
  private String matrix;

  @Option(
      names = "--observations",
      required = true,
      paramLabel = "FILE",
      description = "Y, m x count, or m x antennas x count.")
  private String observations;

  @Option(names = "--model", paramLabel = "MODEL.json", description = "Run this model.")
  private @Nullable Path model;

  @Option(
      names = "--sketch-matrix",
      paramLabel = "FILE",
      description = "S, l x m, for the sketched layers.")
  private @Nullable String sketch;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "The true X, to print NMSE and detection rates.")
  private @Nullable String truth;

  @Option(
      names = "--gains",
      paramLabel = "FILE",
      description =
          "The variance of each device's entries of X when it sends. With these, it runs the receiver that a study would.")
  private @Nullable String gains;

  @Mixin private Overrides overrides;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "Where X goes: .npy, .npz, .mat, .csv, .tsv or .txt.")
  private String out;

  @Option(
      names = "--detected",
      paramLabel = "FILE",
      description = "Also write an n x count matrix with 1 for each detected device.")
  private @Nullable String detected;

  @Option(
      names = "--scores",
      paramLabel = "FILE",
      description =
          "Also write an n x count matrix that is the larger the likelier a device has sent.")
  private @Nullable String scores;

  @Mixin private ResultFiles results;

  /** What Python cannot see in the files. */
  record Outcome(boolean hasSignal, long failed) {}

  @Override
  public Integer call() {
    checkTargets();
    RecoveryJob job =
        new RecoveryJob(
            read(matrix),
            read(observations),
            assignments(),
            Optional.ofNullable(sketch).map(this::read),
            Optional.ofNullable(truth).map(this::read),
            Optional.ofNullable(gains)
                .map(name -> KnownGains.read(MatrixSource.parse(name), this::notice)));
    MatrixWriter.check(MatrixSource.parse(out), job.observations().shape().length);
    Recovered recovered = job.run(this::notice);
    if (!recovered.hasSignal()) {
      notice("This algorithm only detects, so " + out + " gets 1 for each detected device");
    }
    NumericArray signal = recovered.hasSignal() ? recovered.signal() : recovered.detections();
    MatrixWriter.write(MatrixSource.parse(out), signal);
    if (detected != null) {
      MatrixWriter.write(MatrixSource.parse(detected), recovered.detections());
    }
    if (scores != null) {
      MatrixWriter.write(MatrixSource.parse(scores), recovered.scores());
    }
    long failed = recovered.withStatus(Decision.Status.FAILED);
    PythonCaller.tell(
        spec.commandLine().getErr(), new Event.Result(new Outcome(recovered.hasSignal(), failed)));
    printSummary(recovered, job.truth());
    recovered.warnings().forEach(warning -> notice("Warning: " + warning));
    print("Written", out + " (" + NumericArray.describe(signal.shape()) + ")");
    return failed == 0 ? ExitStatus.DONE : ExitStatus.FAILED;
  }

  private void checkTargets() {
    Set<Path> taken = new HashSet<>();
    Stream.of(matrix, observations, sketch, truth, gains)
        .filter(Objects::nonNull)
        .forEach(input -> taken.add(MatrixSource.parse(input).file().toAbsolutePath().normalize()));
    for (String name : Stream.of(out, detected, scores).filter(Objects::nonNull).toList()) {
      MatrixSource target = MatrixSource.parse(name);
      if (!taken.add(target.file().toAbsolutePath().normalize())) {
        throw new BadInputException(
            target.file() + " is named twice, and a result replaces the whole file.");
      }
      MatrixWriter.check(target, 2);
      results.check(target.file());
    }
  }

  private List<String> assignments() {
    List<String> assignments = new ArrayList<>(overrides.assignments());
    if (model != null) {
      assignments.add("receiver.model=" + model);
    }
    return assignments;
  }

  private NumericArray read(String source) {
    NumericArray array = MatrixFiles.read(MatrixSource.parse(source), this::notice);
    notice("Read " + array.label() + ": " + Listing.array(array.shape(), array.complex()));
    return array;
  }

  private void printSummary(Recovered recovered, Optional<NumericArray> trueSignal) {
    print(
        "Observations",
        recovered.count() + ", of which " + recovered.exact() + " are explained exactly");
    long redone = recovered.withStatus(Decision.Status.REDONE);
    if (redone > 0) {
      print("Blown up", redone + ", and redone with safe steps");
    }
    long failed = recovered.withStatus(Decision.Status.FAILED);
    if (failed > 0) {
      print("Failed", failed + ", written as zeros");
    }
    print("Residual", figure("%.1f dB", recovered.residualDb()));
    print(
        "Detected",
        figure("%.1f devices an observation", OptionalDouble.of(recovered.meanDetected())));
    if (trueSignal.isPresent()) {
      Recovered.Accuracy accuracy = recovered.against(trueSignal.get());
      print("NMSE", figure("%.1f dB", accuracy.nmseDb()));
      print("Missed detection", figure("%.5f", accuracy.missedDetection()));
      print("False alarm", figure("%.5f", accuracy.falseAlarm()));
    }
  }

  private static String figure(String format, OptionalDouble value) {
    return value.isPresent() ? Text.format(format, value.getAsDouble()) : "-";
  }

  private void print(String name, String value) {
    Listing.result(spec.commandLine().getOut(), name, value);
  }

  private void notice(String text) {
    PrintWriter err = spec.commandLine().getErr();
    err.println(text);
    err.flush();
  }
}

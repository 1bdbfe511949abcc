package dev.grantfree.api;

import akka.NotUsed;
import akka.stream.ActorAttributes;
import akka.stream.javadsl.Flow;
import dev.grantfree.recover.MatrixReceiver;
import dev.grantfree.recover.RecoveryJob;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Recovers the row-sparse X in Y = A X + W. Thread-safe.
 *
 * <p>A is m × n. Observations are m × count, or m × antennas × count.
 */
public final class Receiver {
  private final MatrixReceiver receiver;

  private Receiver(MatrixReceiver receiver) {
    this.receiver = receiver;
  }

  /**
   * Does what {@code grantfree recover} does: estimates sparsity, scale and noise from these
   * observations, trains for them, and spends the layers that accuracy needs.
   */
  public static Result recover(Matrix pilots, Matrix observations, String... settings) {
    RecoveryJob job =
        new RecoveryJob(
            pilots.values("the array A"),
            observations.values("the array Y"),
            List.of(settings),
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    return new Result(job.run(notice -> {}));
  }

  /**
   * Trains once, for observations yet to come, or loads the file in {@code receiver.model}.
   *
   * <p>{@code traffic.activity}, {@code cell.signal-power}, {@code cell.noise-variance} and {@code
   * cell.antennas} say what to expect, in the units of your X and Y. Complex observations need
   * complex pilots.
   */
  public static Receiver train(Matrix pilots, String... settings) {
    return new Receiver(MatrixReceiver.prepare(pilots.values("the array A"), List.of(settings)));
  }

  /** Recovers one observation on the calling thread, or several on all cores. */
  public Result recover(Matrix observations) {
    return new Result(receiver.recover(observations.values("the array Y")));
  }

  /**
   * This receiver as a stream stage. It keeps the order, backpressures, and works on {@code
   * threads} elements at once, on Akka's dispatcher for blocking work. An element of the wrong
   * shape fails the stream, unless its supervision strategy says otherwise.
   */
  public Flow<Matrix, Result, NotUsed> flow() {
    return Flow.<Matrix, Result, NotUsed>fromMaterializer(
            (materializer, attributes) ->
                flowOn(
                    materializer
                        .system()
                        .dispatchers()
                        .lookup(ActorAttributes.IODispatcher().dispatcher())))
        .mapMaterializedValue(unused -> NotUsed.getInstance());
  }

  /**
   * Writes the model as JSON, replacing what is there.
   *
   * @throws IllegalStateException for an algorithm outside the ISTA family, which has none
   */
  public void saveModel(Path file) {
    receiver
        .modelFile()
        .orElseThrow(() -> new IllegalStateException("this algorithm has no model to save"))
        .write(file);
  }

  private Flow<Matrix, Result, NotUsed> flowOn(Executor workers) {
    return Flow.of(Matrix.class)
        .mapAsync(
            receiver.threads(),
            observations -> CompletableFuture.supplyAsync(() -> recover(observations), workers));
  }
}

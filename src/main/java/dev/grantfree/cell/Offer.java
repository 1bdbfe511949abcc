package dev.grantfree.cell;

import akka.actor.typed.ActorRef;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What base stations put into the recovery stream. */
sealed interface Offer {
  int cell();

  /**
   * A slot that has ended.
   *
   * @param endNanos its planned end
   * @param catalogue the models in service for it
   * @param lesson a round of the trainer that starts with it
   * @param truth for scoring, and for what stands in for physics; never for the receiver
   */
  record Slot(
      int cell,
      long index,
      long endNanos,
      long budgetNanos,
      Matrix observation,
      Catalogue catalogue,
      @Nullable Lesson lesson,
      SparseRows truth,
      ActorRef<StationProtocol> replyTo)
      implements Offer {
    long deadlineNanos() {
      return endNanos + budgetNanos;
    }
  }

  /** A round that lacks only the controller's favourite, which the stream knows. */
  record Lesson(List<Matrix> observations, Consumer<TrainingRequest> trainer) {}

  /** On the virtual clock: this cell will offer no slot that ends before {@code nanos}. */
  record Silence(int cell, long nanos) implements Offer {}
}

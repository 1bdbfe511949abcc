package dev.grantfree.cell.stream;

import dev.grantfree.adapt.controller.RecoveryPlan;
import dev.grantfree.measure.SlotScore;
import org.jspecify.annotations.Nullable;

/** A slot that is to be recovered, and how. */
record RecoveryTask(Slot slot, RecoveryPlan plan) {
  /**
   * What a worker made of a task.
   *
   * @param score null if the recovery failed
   * @param work the multiply-adds that it took, including a second try with safe steps
   * @param recoveryNanos its share of the measured time of its batch
   * @param wallNanos when that batch was done
   */
  public record Done(
      RecoveryTask task,
      @Nullable SlotScore score,
      long work,
      long recoveryNanos,
      long wallNanos) {}

  /** Whether the other task's plan would give this slot the same result. */
  public boolean hasPlanOf(@Nullable RecoveryTask other) {
    return other != null
        && plan.entry().equals(other.plan.entry())
        && plan.deadline().equals(other.plan.deadline())
        && Double.compare(plan.threshold(), other.plan.threshold()) == 0;
  }
}

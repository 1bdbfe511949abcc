package dev.grantfree.receiver;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Dimensions;
import java.util.Arrays;

/**
 * What a {@link Recovery} made of one observation. It is reused from slot to slot.
 *
 * <p>A recovery fills {@link #signal} and {@link #scores}, then calls one of the finishing methods,
 * which see to it that no NaN or infinity is left.
 */
public final class Decision {
  /** How the recovery went. */
  public enum Status {
    RECOVERED,
    /** The estimate diverged, and the slot was recovered again with safe steps. */
    REDONE,
    /** It gave no result: the signal and the scores are zero. */
    FAILED
  }

  private final ColumnLayout layout;
  private final Matrix signal;
  private final float[] scores;
  private final float[] deviceScores;
  private final int[] detected;
  private SlotPrior prior = SlotPrior.NONE;
  private Deadline deadline = Deadline.NONE;
  private int detections;
  private double threshold;
  private Status status = Status.FAILED;
  private boolean hasSignal = true;
  private double residualEnergy;
  private long work;
  private boolean workIsKnown = true;

  public Decision(Dimensions dimensions) {
    this.layout = dimensions.layout();
    this.signal = Matrix.zeros(dimensions.columns(), dimensions.antennas(), dimensions.complex());
    this.scores = new float[dimensions.columns()];
    this.deviceScores = layout.columns() > layout.devices() ? new float[layout.devices()] : scores;
    this.detected = new int[dimensions.devices()];
  }

  public ColumnLayout layout() {
    return layout;
  }

  /** Says what is known of the next observation beforehand, and when its decision is due. */
  public void begin(SlotPrior ofSlot, Deadline due) {
    prior = ofSlot;
    deadline = due;
  }

  public Deadline deadline() {
    return deadline;
  }

  public SlotPrior prior() {
    return prior;
  }

  /** The estimate of X, with a row for each column of A. */
  public Matrix signal() {
    return signal;
  }

  /** False after a recovery that only detects: its NMSE is unknown, not 0 dB. */
  public boolean hasSignal() {
    return hasSignal;
  }

  /** A score for each column of A: at least zero, and higher where a sender is more likely. */
  public float[] scores() {
    return scores;
  }

  /** For each device, the score of its {@link #bestColumn}. */
  public float[] deviceScores() {
    return deviceScores;
  }

  /** The device's column with the highest score, which gives its estimated delay. */
  public int bestColumn(int device) {
    int best = layout.firstColumn(device);
    for (int column = best + 1; column < layout.endColumn(device); column++) {
      best = scores[column] > scores[best] ? column : best;
    }
    return best;
  }

  public Status status() {
    return status;
  }

  /** ‖Y − A X̂‖². */
  public double residualEnergy() {
    return residualEnergy;
  }

  /** The real multiply-adds spent, which do not depend on the machine or on batching. */
  public long work() {
    return work;
  }

  /** False if {@link #work} is only what the virtual clock charges, as the detector stated none. */
  public boolean workIsKnown() {
    return workIsKnown;
  }

  /** To be called after the finishing method. */
  public void markWorkUnknown() {
    workIsKnown = false;
  }

  /** Counts as detected the devices whose score is above {@code least}. */
  public void detect(double least) {
    threshold = Math.max(least, 0);
    detections =
        Floats.indicesAbove((float) threshold, deviceScores, deviceScores.length, detected);
  }

  /** A copy of the devices that the last {@link #detect} found, in rising order. */
  public int[] detected() {
    return Arrays.copyOf(detected, detections);
  }

  /** The {@link #bestColumn} of each detected device. */
  public int[] detectedColumns() {
    int[] columns = detected();
    Arrays.setAll(columns, k -> bestColumn(columns[k]));
    return columns;
  }

  public double threshold() {
    return threshold;
  }

  public void finish(Status outcome, double residual, long multiplyAdds) {
    float[] values = signal.data();
    if (!Double.isFinite(residual)
        || !Float.isFinite(Floats.dot(values, 0, values, 0, values.length))) {
      fail(multiplyAdds);
      return;
    }
    if (!Float.isFinite(Floats.dot(scores, 0, scores, 0, scores.length))) {
      for (int i = 0; i < scores.length; i++) {
        scores[i] = Float.isNaN(scores[i]) ? 0 : Math.min(scores[i], Float.MAX_VALUE);
      }
    }
    set(outcome, residual, multiplyAdds);
  }

  /** Finishes with another decision's scores and its signal rotated, which stay finite. */
  public void finishRotated(Decision original, long multiplyAdds) {
    set(original.status, original.residualEnergy, multiplyAdds);
  }

  /** Finishes a recovery that gave scores, but no signal. */
  public void finishDetection(double observationEnergy, long multiplyAdds) {
    Arrays.fill(signal.data(), 0);
    finish(Status.RECOVERED, observationEnergy, multiplyAdds);
    hasSignal = false;
  }

  public void fail(long multiplyAdds) {
    Arrays.fill(signal.data(), 0);
    Arrays.fill(scores, 0);
    set(Status.FAILED, 0, multiplyAdds);
  }

  private void set(Status outcome, double residual, long multiplyAdds) {
    for (int device = 0;
        scores.length > deviceScores.length && device < deviceScores.length;
        device++) {
      deviceScores[device] = scores[bestColumn(device)];
    }
    status = outcome;
    hasSignal = true;
    residualEnergy = residual;
    work = multiplyAdds;
    workIsKnown = true;
  }
}

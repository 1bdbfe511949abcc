package dev.grantfree.radio;

/**
 * The state of a cell, true or as a receiver believes it to be.
 *
 * @param activity the probability that a device sends in a slot
 * @param signalPower the variance of a sender's entries of X, before its large-scale gain
 * @param noiseVariance the variance of an entry of W; per complex sample if complex
 * @param fixedCount whether each slot has exactly the mean number of senders
 */
public record Conditions(
    double activity, double signalPower, double noiseVariance, boolean fixedCount) {
  public Conditions(double activity, double signalPower, double noiseVariance) {
    this(activity, signalPower, noiseVariance, false);
  }

  /** New values, with the same {@link #fixedCount}. */
  public Conditions with(double newActivity, double newSignalPower, double newNoiseVariance) {
    return new Conditions(newActivity, newSignalPower, newNoiseVariance, fixedCount);
  }

  public Conditions withActivity(double newActivity) {
    return with(newActivity, signalPower, noiseVariance);
  }

  public Conditions withNoise(double newNoiseVariance) {
    return with(activity, signalPower, newNoiseVariance);
  }
}

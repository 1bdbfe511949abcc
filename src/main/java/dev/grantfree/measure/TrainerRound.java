package dev.grantfree.measure;

import org.jspecify.annotations.Nullable;

/**
 * One finished round of the background trainer.
 *
 * @param slot where its result took effect
 * @param accepted whether it replaced a model in service, or what is believed of the devices
 * @param loss the validated NMSE (not in dB) of the best model in service after it
 * @param learned null unless the round changed what is believed of the devices or the channel
 */
public record TrainerRound(
    int cell, long slot, boolean accepted, double loss, @Nullable Learned learned) {
  /**
   * How unlike a receiver believes its devices to be, and what it believes of their channel.
   *
   * @param busiestShare of the packets, that the busiest tenth of the devices send
   * @param gainsDb from the 10th percentile of their gains to the 90th
   */
  public record Spread(double busiestShare, double gainsDb, Channel channel) {}

  /**
   * What a receiver believes of its channel.
   *
   * @param frequencyOffset the largest, as a share of the symbol rate
   * @param delaySpread in seconds
   * @param varyingShare of a sender's power, that its channel's strongest mode leaves out
   * @param alarmShare of the false-alarm rate asked, for which thresholds are set on synthetic
   *     slots
   */
  public record Channel(
      double frequencyOffset,
      double delaySpread,
      double varyingShare,
      double noiseVariance,
      double alarmShare) {}

  public record Learned(Spread before, Spread after) {}
}

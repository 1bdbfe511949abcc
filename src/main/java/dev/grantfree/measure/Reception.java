package dev.grantfree.measure;

import java.util.Arrays;

/**
 * What a receiver has heard of a packet, in one transmission or in several that it has combined.
 *
 * @param sinrs in each part of the payload
 * @param luck uniform from 0 to 1; the packet is decoded once its probability of loss is no higher
 */
public record Reception(double[] sinrs, double luck) {
  /** Maximum-ratio combining adds the SINRs. */
  public Reception plus(Reception later) {
    double[] sum = new double[Math.max(sinrs.length, later.sinrs.length)];
    Arrays.setAll(sum, part -> sinrs[part % sinrs.length] + later.sinrs[part % later.sinrs.length]);
    return new Reception(sum, luck);
  }
}

package dev.grantfree.core;

import org.apache.commons.rng.core.source64.LongProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/**
 * A small, fast random stream. Streams are split by purpose and index (cell, device, slot), so what
 * one draws never depends on the order in which others are used. Not thread-safe.
 */
public final class Rng extends LongProvider {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private ZigguratSampler.@Nullable NormalizedGaussian normal;

  private long state;

  private Rng(long state) {
    this.state = state;
  }

  /** SplitMix64. */
  @Override
  public long next() {
    long value = mix(state);
    state += GOLDEN_GAMMA;
    return value;
  }

  public static Rng of(long seed, String purpose, long... indices) {
    return new Rng(split(seed, purpose, indices));
  }

  /** The same stream as {@link #of}, in this object: a slot has one for each sender. */
  public Rng restart(long seed, String purpose, long index) {
    state = mix(mix(mix(seed) ^ purpose.hashCode()) ^ index);
    resetCachedState();
    return this;
  }

  /** A seed for the part of the work that {@code purpose} and {@code indices} name. */
  public static long split(long seed, String purpose, long... indices) {
    long state = mix(mix(seed) ^ purpose.hashCode());
    for (long index : indices) {
      state = mix(state ^ index);
    }
    return state;
  }

  /** One draw from N(0, 1). */
  public double nextGaussian() {
    if (normal == null) {
      normal = ZigguratSampler.NormalizedGaussian.of(this);
    }
    return normal.sample();
  }

  public void fillGaussian(float[] values, double deviation) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (deviation * nextGaussian());
    }
  }

  /** The failures before the first success; {@link Long#MAX_VALUE} if success is impossible. */
  public long nextGeometric(double successProbability) {
    if (successProbability <= 0) {
      return Long.MAX_VALUE;
    }
    return (long) (Math.log(1 - nextDouble()) / Math.log1p(-successProbability));
  }

  private static long mix(long value) {
    long z = value + GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}

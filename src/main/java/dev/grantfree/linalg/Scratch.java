package dev.grantfree.linalg;

import java.util.Arrays;

/** An array for each thread, which lets a shared object work without allocating. */
public final class Scratch {
  @SuppressWarnings("ThreadLocalUsage") // Its length, and so its arrays, are this object's own.
  private final ThreadLocal<float[]> arrays;

  public Scratch(int length) {
    this.arrays = ThreadLocal.withInitial(() -> new float[length]);
  }

  /** As this thread last left it. */
  public float[] get() {
    return arrays.get();
  }

  public float[] zeroed() {
    float[] array = arrays.get();
    Arrays.fill(array, 0);
    return array;
  }
}

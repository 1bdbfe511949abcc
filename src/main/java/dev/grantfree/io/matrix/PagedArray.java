package dev.grantfree.io.matrix;

import java.util.function.IntFunction;

/**
 * An array to be written, which need never be in memory as a whole.
 *
 * @param page gives the values in their order, a part at a time; it may be asked more than once
 */
public record PagedArray(
    String name, int[] shape, boolean complex, int pages, IntFunction<NumericArray> page) {
  public static PagedArray of(String name, NumericArray whole) {
    return new PagedArray(name, whole.shape(), whole.complex(), 1, index -> whole);
  }

  long size() {
    return (long) NumericArray.entries(shape);
  }
}

package dev.grantfree.io.matrix;

/** Walks an array with its last index running fastest, giving positions in column order. */
final class RowOrder {
  private final int[] shape;
  private final int[] strides;
  private final int[] index;
  private int position;

  RowOrder(int[] shape) {
    this.shape = shape;
    this.strides = new int[shape.length];
    this.index = new int[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      strides[axis] = axis == 0 ? 1 : strides[axis - 1] * shape[axis - 1];
    }
  }

  int next() {
    int current = position;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      position += strides[axis];
      if (++index[axis] < shape[axis]) {
        break;
      }
      position -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
    return current;
  }
}

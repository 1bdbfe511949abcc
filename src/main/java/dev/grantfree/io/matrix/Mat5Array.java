package dev.grantfree.io.matrix;

import dev.grantfree.io.matrix.Mat5Elements.Tag;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** The start of an array in a MAT v5 file: its class and flags, shape and name. */
record Mat5Array(int flags, int[] shape, String name) {
  static final int DOUBLE_CLASS = 6;
  static final int COMPLEX_FLAG = 0x800;

  private static final int LOGICAL_FLAG = 0x200;
  private static final int CELL_CLASS = 1;
  private static final int STRUCT_CLASS = 2;
  private static final int TEXT_CLASS = 4;
  private static final int SPARSE_CLASS = 5;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int OPAQUE_CLASS = 17;

  static Mat5Array read(Mat5Elements elements) throws IOException {
    int[] flags = elements.integers();
    if (flags.length == 0) {
      throw elements.damaged();
    }
    int[] shape = (flags[0] & 0xff) == OPAQUE_CLASS ? new int[0] : elements.integers();
    return new Mat5Array(flags[0], shape, new String(elements.text(), StandardCharsets.UTF_8));
  }

  /** Whether this is a single struct, whose fields can be named with a dot. */
  boolean isStruct() {
    return arrayClass() == STRUCT_CLASS && Arrays.stream(shape).allMatch(length -> length == 1);
  }

  /** What the array holds, if not numbers. */
  Optional<String> otherContent() {
    if (arrayClass() >= SPARSE_CLASS && arrayClass() <= LAST_NUMERIC_CLASS) {
      return Optional.empty();
    }
    return Optional.of(
        switch (arrayClass()) {
          case CELL_CLASS -> "a cell array";
          case STRUCT_CLASS -> "an array of structs";
          case TEXT_CLASS -> "text";
          default -> "an object";
        });
  }

  NumericArray readValues(String label, Mat5Elements elements) throws IOException {
    Tag real = elements.tag();
    // Octave gives a sparse logical the class of a dense one; only its row indices give it away.
    if (arrayClass() == SPARSE_CLASS
        || (has(LOGICAL_FLAG) && real.type() == NumberType.INT32.matCode)) {
      return readSparse(label, real, elements);
    }
    NumberStream.checkFileCanHold(label, shape, 1, elements.count(real));
    NumericArray array = NumericArray.zeros(label, has(COMPLEX_FLAG), shape);
    elements.fill(real, array.real());
    if (array.complex()) {
      elements.fill(elements.tag(), array.imaginary());
    }
    return array;
  }

  private NumericArray readSparse(String label, Tag rowIndices, Mat5Elements elements)
      throws IOException {
    if (shape.length != 2) {
      throw elements.damaged();
    }
    double[] rows = elements.numbers(rowIndices);
    double[] columns = SparseEntries.expand(label, elements.numbers(elements.tag()), rows.length);
    Tag values = elements.tag();
    // MATLAB tags the bytes of a logical sparse matrix as doubles.
    boolean bytes = has(LOGICAL_FLAG) && elements.count(values) < columns.length;
    double[] real =
        elements.numbers(bytes ? new Tag(NumberType.INT8.matCode, values.bytes()) : values);
    double[] imaginary = has(COMPLEX_FLAG) ? elements.numbers(elements.tag()) : new double[0];
    return new SparseEntries(rows, columns, real, imaginary).toDense(label, shape[0], shape[1]);
  }

  private int arrayClass() {
    return flags & 0xff;
  }

  private boolean has(int flag) {
    return (flags & flag) != 0;
  }
}

package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.InputFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads MAT v4: for each variable five integers, a name, and the values in column order. */
final class Mat4Reader {
  private static final int HEADER_BYTES = 20;
  private static final int TEXT = 1;
  private static final int SPARSE = 2;
  private static final List<NumberType> TYPES =
      List.of(
          NumberType.FLOAT64,
          NumberType.FLOAT32,
          NumberType.INT32,
          NumberType.INT16,
          NumberType.UINT16,
          NumberType.UINT8);

  private Mat4Reader() {}

  private record Header(
      ByteOrder order, NumberType type, int form, int[] shape, boolean complex, int nameBytes) {
    int entryBytes() {
      return type.bytes() * (complex ? 2 : 1);
    }
  }

  /** The format has no signature, so a first header that makes sense stands for one. */
  static boolean recognises(byte[] head) {
    return header(head).isPresent();
  }

  static List<Variable> variables(Path file) throws IOException {
    List<Variable> variables = new ArrayList<>();
    long size = NumberStream.mostBytes(file);
    try (BufferedInputStream in = InputFiles.open(file)) {
      long offset = 0;
      while (InputFiles.peek(in, 1).length > 0) {
        Variable.checkLimits(file, variables.size(), 0);
        Header header =
            header(in.readNBytes(HEADER_BYTES))
                .orElseThrow(() -> new BadInputException(file + ": the MAT file is damaged"));
        String name = new String(in.readNBytes(header.nameBytes), StandardCharsets.UTF_8).trim();
        offset += HEADER_BYTES + header.nameBytes;
        NumberStream.checkFileCanHold(
            file + ":" + name, header.shape, header.entryBytes(), size - offset);
        variables.add(variable(file, name, header, offset));
        long bytes = (long) header.shape[0] * header.shape[1] * header.entryBytes();
        in.skipNBytes(bytes);
        offset += bytes;
      }
    }
    return variables;
  }

  private static Variable variable(Path file, String name, Header header, long offset) {
    Variable.Loader stored = label -> load(file, label, header, offset);
    return switch (header.form) {
      case TEXT -> Variable.other(name, "text");
      case SPARSE ->
          new Variable(
              name, "sparse", Variable.Kind.ARRAY, label -> fromTriplets(stored.load(label)));
      default -> Variable.numeric(name, header.shape, stored);
    };
  }

  private static NumericArray load(Path file, String label, Header header, long offset)
      throws IOException {
    NumericArray array = NumericArray.zeros(label, header.complex, header.shape);
    try (InputStream in = InputFiles.open(file)) {
      in.skipNBytes(offset);
      new NumberStream(in, header.type, header.order, array.size()).fill(array.real());
      new NumberStream(in, header.type, header.order, array.size()).fill(array.imaginary());
    }
    return array;
  }

  /** Rows of (row, column, real, perhaps imaginary), counted from 1; the last gives the shape. */
  private static NumericArray fromTriplets(NumericArray table) {
    if (table.length(1) < 3) {
      throw new BadInputException(table.label() + ": the sparse matrix is damaged");
    }
    int stride = table.length(0);
    double[] all = table.real();
    double[][] fields = new double[4][0];
    for (int field = 0; field < Math.min(4, table.length(1)); field++) {
      double base = field < 2 ? 1 : 0;
      fields[field] =
          Arrays.stream(all, field * stride, (field + 1) * stride - 1).map(v -> v - base).toArray();
    }
    return new SparseEntries(fields[0], fields[1], fields[2], fields[3])
        .toDense(table.label(), (int) all[stride - 1], (int) all[2 * stride - 1]);
  }

  /** The first integer's decimal digits are: byte order, 0, number type, form. */
  private static Optional<Header> header(byte[] bytes) {
    if (bytes.length < HEADER_BYTES) {
      return Optional.empty();
    }
    boolean big = bytes[3] != 0;
    ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer fields = ByteBuffer.wrap(bytes).order(order);
    int code = fields.getInt() - (big ? 1000 : 0);
    int[] shape = {fields.getInt(), fields.getInt()};
    int complex = fields.getInt();
    int nameBytes = fields.getInt();
    boolean known = code >= 0 && code / 10 < TYPES.size() && code % 10 <= SPARSE;
    boolean sane = shape[0] >= 0 && shape[1] >= 0 && (complex & ~1) == 0;
    return known && sane && nameBytes > 0 && nameBytes < 256
        ? Optional.of(
            new Header(order, TYPES.get(code / 10), code % 10, shape, complex == 1, nameBytes))
        : Optional.empty();
  }
}

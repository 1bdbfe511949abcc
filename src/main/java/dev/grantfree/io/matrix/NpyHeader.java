package dev.grantfree.io.matrix;

import static java.util.stream.Collectors.joining;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.InputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of a NumPy array file.
 *
 * @param descriptor NumPy's name of the type, such as {@code <f8}
 */
record NpyHeader(String descriptor, boolean fortranOrder, int[] shape) {
  static final int[] MAGIC = {0x93, 'N', 'U', 'M', 'P', 'Y'};

  private static final int MAX_LENGTH = 1 << 16;
  private static final Pattern DESCRIPTOR =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*(\\[|['\"][^'\"]+)");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL, ]*)\\)");

  /** Leaves the stream at the first value. */
  static NpyHeader read(String label, InputStream in) throws IOException {
    byte[] start = NumberStream.bytes(in, 8, ByteOrder.LITTLE_ENDIAN).array();
    if (!InputFiles.startsWith(start, MAGIC) || start[6] < 1 || start[6] > 3) {
      throw new BadInputException(label + ": not a NumPy array of format 1, 2 or 3");
    }
    NumberType lengthType = start[6] == 1 ? NumberType.UINT16 : NumberType.UINT32;
    double length = new NumberStream(in, lengthType, ByteOrder.LITTLE_ENDIAN, 1).next();
    if (length > MAX_LENGTH) {
      throw new BadInputException(label + ": the header is longer than the limit of 64 KB");
    }
    byte[] bytes = NumberStream.bytes(in, (int) length, ByteOrder.LITTLE_ENDIAN).array();
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    return new NpyHeader(
        field(label, DESCRIPTOR, text).replaceFirst("^['\"]", ""),
        field(label, ORDER, text).equals("True"),
        shape(label, field(label, SHAPE, text)));
  }

  /** The header of a file that we write, padded as NumPy pads it. */
  static byte[] encode(PagedArray array) {
    String lengths =
        Arrays.stream(array.shape()).mapToObj(length -> length + ",").collect(joining(" "));
    String text =
        String.format(
            "{'descr': '%s', 'fortran_order': True, 'shape': (%s), }",
            array.complex() ? "<c16" : "<f8", lengths);
    String padded = text + " ".repeat(Math.floorMod(-11 - text.length(), 64)) + "\n";
    ByteBuffer header = ByteBuffer.allocate(10 + padded.length()).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(MAGIC).forEach(value -> header.put((byte) value));
    header.put((byte) 1).put((byte) 0).putShort((short) padded.length());
    return header.put(padded.getBytes(StandardCharsets.US_ASCII)).array();
  }

  /** What the array holds, if not numbers. */
  Optional<String> otherContent() {
    if (NumberType.ofNumpy(code()).isPresent() || LongDoubles.isNumpyCode(code())) {
      return Optional.empty();
    }
    return Optional.of(
        switch (code().isEmpty() ? '?' : code().charAt(0)) {
          case 'O' -> "pickled Python objects";
          case 'S', 'U' -> "text";
          case '[' -> "records with named fields";
          case 'M', 'm' -> "dates or durations";
          default -> "values of the type " + descriptor;
        });
  }

  /** Reads the values, of which the file has at most {@code availableBytes}. */
  NumericArray readArray(String label, InputStream in, long availableBytes) throws IOException {
    if (otherContent().isPresent()) {
      throw Variable.notNumeric(label, otherContent().get());
    }
    Optional<NumberType> type = NumberType.ofNumpy(code());
    int parts = complex() ? 2 : 1;
    NumberStream.checkFileCanHold(
        label,
        shape,
        parts * type.map(NumberType::bytes).orElse(LongDoubles.BYTES),
        availableBytes);
    NumericArray array = NumericArray.zeros(label, complex(), shape);
    ByteOrder order = descriptor.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    int count = parts * array.size();
    if (type.isPresent()) {
      return fill(array, new NumberStream(in, type.get(), order, count)::next);
    }
    return fill(array, DoubleBuffer.wrap(LongDoubles.read(label, in, order, count))::get);
  }

  private interface Numbers {
    double next() throws IOException;
  }

  private NumericArray fill(NumericArray array, Numbers numbers) throws IOException {
    RowOrder rowOrder = new RowOrder(shape);
    for (int i = 0; i < array.size(); i++) {
      int position = fortranOrder ? i : rowOrder.next();
      array.real()[position] = numbers.next();
      if (array.complex()) {
        array.imaginary()[position] = numbers.next();
      }
    }
    return array;
  }

  private boolean complex() {
    return code().startsWith("c");
  }

  private String code() {
    return descriptor.replaceFirst("^[<>|=]", "");
  }

  private static String field(String label, Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.find()) {
      throw new BadInputException(label + ": the NumPy header is damaged");
    }
    return matcher.group(1);
  }

  private static int[] shape(String label, String text) {
    try {
      return Pattern.compile("[L, ]+")
          .splitAsStream(text)
          .filter(length -> !length.isEmpty())
          .mapToInt(Integer::parseInt)
          .toArray();
    } catch (NumberFormatException e) {
      throw new BadInputException(label + ": the header promises an impossible shape", e);
    }
  }
}

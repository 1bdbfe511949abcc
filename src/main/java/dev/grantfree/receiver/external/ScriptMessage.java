package dev.grantfree.receiver.external;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What passes to and from a script's host. All is little-endian: the length of the rest, the length
 * of a text in UTF-8 and that text, and then each array as its rows, columns and parts (1 if real,
 * 2 if complex) and its doubles, column by column, with all real parts first. Lengths have 32 bits.
 *
 * <p>A text is empty, or a JSON object. In a reply, its field "error" tells of a failure, "read"
 * has the SHA-256 of each file that the script has read since the last reply, and "written" lists
 * those that it has written.
 */
record ScriptMessage(String text, List<NumericArray> arrays) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The first request to a host, whose {@code fields} become those of the script's cell. */
  static ScriptMessage loading(
      Script script, Map<String, Object> fields, List<NumericArray> arrays) {
    Map<String, Object> all = new TreeMap<>(fields);
    all.put("script", script.file().toString());
    try {
      // In ASCII, so that no interpreter has to guess the encoding.
      return new ScriptMessage(
          JSON.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(all), arrays);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  JsonNode fields() {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new BadInputException("its interpreter's reply is damaged: " + text, e);
    }
  }

  byte[] encode() {
    byte[] words = text.getBytes(StandardCharsets.UTF_8);
    long length =
        8
            + words.length
            + arrays.stream()
                .mapToLong(array -> 12 + 8L * (array.size() + array.imaginary().length))
                .sum();
    if (length > Integer.MAX_VALUE - 8) {
      throw new BadInputException(
          "a script can be given at most 2 GB at once, and this cell needs more");
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt((int) length - 4).putInt(words.length).put(words);
    for (NumericArray array : arrays) {
      bytes.putInt(array.length(0)).putInt(array.length(1)).putInt(array.complex() ? 2 : 1);
      bytes.asDoubleBuffer().put(array.real()).put(array.imaginary());
      bytes.position(bytes.position() + 8 * (array.size() + array.imaginary().length));
    }
    return bytes.array();
  }

  /** Throws {@link EOFException} if the stream ends within the message. */
  static ScriptMessage read(InputStream in) throws IOException {
    ByteBuffer bytes = take(in, take(in, 4).getInt());
    byte[] words = new byte[bytes.getInt()];
    bytes.get(words);
    List<NumericArray> arrays = new ArrayList<>();
    while (bytes.hasRemaining()) {
      int[] shape = {bytes.getInt(), bytes.getInt()};
      double[] real = new double[shape[0] * shape[1]];
      double[] imaginary = new double[(bytes.getInt() - 1) * real.length];
      bytes.asDoubleBuffer().get(real).get(imaginary);
      bytes.position(bytes.position() + 8 * (real.length + imaginary.length));
      arrays.add(new NumericArray("its answer", shape, real, imaginary));
    }
    return new ScriptMessage(new String(words, StandardCharsets.UTF_8), arrays);
  }

  private static ByteBuffer take(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

package dev.grantfree.io.matrix;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.BadInputException;
import dev.grantfree.testing.ChildJvm;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Struct;

class MatrixLimitsTest {
  @TempDir Path temp;

  /** Prints each file's refusal on a line. */
  static final class SmallHeap {
    private SmallHeap() {}

    public static void main(String[] files) {
      for (String file : files) {
        try {
          System.out.println("read " + MatrixFiles.read(MatrixSource.parse(file)).label());
        } catch (BadInputException refusal) {
          System.out.println(refusal.getMessage());
        }
      }
    }
  }

  @Test
  @Timeout(240)
  void filesThatPromiseOrUnpackTooMuchAreRefusedInASmallHeap() throws Exception {
    Map<Path, String> causes = new LinkedHashMap<>();
    causes.put(save("short.npy", npyHeader(20_000, 20_000)), "more than the file holds");
    causes.put(
        save("short.npy.gz", Samples.gzip(npyHeader(20_000, 20_000))), "more than the file holds");
    causes.put(save("short.txt", octave("matrix", 20_000)), "more than the file holds");
    causes.put(save("large.txt", octave("sparse matrix", 20_000)), "3051 MB");
    causes.put(
        save("vast.npy.gz", Samples.gzip(npyHeader(2_000_000_000, 9))), "more than the file holds");
    causes.put(
        save("short4.mat", integers(0, 20_000, 20_000, 0, 4, 'A')), "more than the file holds");
    causes.put(save("short5.mat", matWithRows(100_000_000)), "more than the file holds");
    causes.put(save("sparse.mat", octave("sparse matrix", 900_000)), "past the limit");
    causes.put(deepStruct(), "nested structs");
    causes.put(repeated("line.csv.gz", "1,", 40), "the limit for a line");
    causes.put(repeated("wide.csv.gz", "1,", 30), "cells");
    causes.put(repeated("rows.csv.gz", "\n", 20), "ten million lines");
    causes.put(
        repeated("blank.csv.gz", " ".repeat(1023) + "\n", 300), "unpacks to more than 256 MB");

    Process java =
        ChildJvm.of(List.of("-Xmx256m"), SmallHeap.class, List.copyOf(causes.keySet()))
            .redirectErrorStream(true)
            .start();
    List<String> lines = new String(java.getInputStream().readAllBytes(), UTF_8).lines().toList();

    causes.forEach(
        (file, cause) ->
            assertThat(lines)
                .anySatisfy(line -> assertThat(line).startsWith(file.toString()).contains(cause)));
  }

  private Path save(String name, byte[] bytes) throws IOException {
    return Files.write(temp.resolve(name), bytes);
  }

  private Path repeated(String name, String text, int megabytes) throws IOException {
    byte[] member = Samples.gzip(text.repeat((1 << 20) / text.length()).getBytes(US_ASCII));
    try (OutputStream out = Files.newOutputStream(temp.resolve(name))) {
      for (int i = 0; i < megabytes; i++) {
        out.write(member);
      }
    }
    return temp.resolve(name);
  }

  private byte[] matWithRows(int rows) throws IOException {
    Path file = temp.resolve("small.mat");
    MatrixWriter.write(new MatrixSource(file, null), Samples.counting(1, 0, 2, 3));
    int rowsOffset = 160;
    return ByteBuffer.wrap(Files.readAllBytes(file))
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(rowsOffset, rows)
        .array();
  }

  private Path deepStruct() throws IOException {
    Struct struct = Mat5.newStruct().set("A", Mat5.newMatrix(2, 2));
    for (int depth = 0; depth < 40; depth++) {
      struct = Mat5.newStruct().set("s", struct);
    }
    Mat5.writeToFile(Mat5.newMatFile().addArray("s", struct), temp.resolve("deep.mat").toFile());
    return temp.resolve("deep.mat");
  }

  private static byte[] octave(String type, int side) {
    return String.format(
            "# name: A%n# type: %s%n# nnz: 1%n# rows: %s%n# columns: %s%n1 1 1", type, side, side)
        .getBytes(US_ASCII);
  }

  private static byte[] npyHeader(int... shape) {
    return NpyHeader.encode(new PagedArray("promise", shape, false, 0, null));
  }

  private static byte[] integers(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(values);
    return bytes.array();
  }
}

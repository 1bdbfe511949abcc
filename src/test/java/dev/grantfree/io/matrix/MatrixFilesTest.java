package dev.grantfree.io.matrix;

import static dev.grantfree.io.matrix.Samples.assertSame;
import static dev.grantfree.io.matrix.Samples.counting;
import static dev.grantfree.io.matrix.Samples.read;
import static dev.grantfree.io.matrix.Samples.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Rng;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class MatrixFilesTest {
  private static final List<String> SUFFIXES = List.of("npy", "npz", "mat", "csv", "tsv", "txt");

  @TempDir Path temp;

  @BeforeProperty
  void makeFolder() throws IOException {
    temp = Files.createTempDirectory("matrices");
  }

  @AfterProperty
  void removeFolder() throws IOException {
    FileUtils.deleteDirectory(temp.toFile());
  }

  @Property(edgeCases = EdgeCasesMode.NONE, seed = "1", tries = 200)
  void whatIsWrittenReadsBackExactly(
      @ForAll @IntRange(max = 5) int format,
      @ForAll @IntRange(min = 1, max = 9) int rows,
      @ForAll @IntRange(min = 1, max = 9) int columns,
      @ForAll boolean complex,
      @ForAll long seed) {
    Rng rng = Rng.of(seed, "values");
    NumericArray array = NumericArray.zeros("random", complex, rows, columns);
    Arrays.setAll(array.real(), i -> rng.nextGaussian() * Math.pow(10, rng.nextInt(-300, 300)));
    Arrays.setAll(array.imaginary(), i -> rng.nextGaussian());
    assertSame(read(write("a." + SUFFIXES.get(format), array)), array);
  }

  @Property(edgeCases = EdgeCasesMode.NONE, seed = "2", tries = 40)
  void anotherLibrarysMatFilesRead(
      @ForAll @IntRange(min = 1, max = 40) int rows,
      @ForAll boolean bigEndian,
      @ForAll boolean packed)
      throws IOException {
    assertSame(read(foreignMat(rows, bigEndian, packed) + ":s.inner.A"), counting(1, -2, rows, 3));
  }

  @Property(edgeCases = EdgeCasesMode.NONE, seed = "3", tries = 400)
  void aDamagedFileIsReadOrRefusedButNeverCrashes(
      @ForAll @IntRange(max = 8) int format, @ForAll long seed, @ForAll boolean cut)
      throws Exception {
    Path file =
        switch (format) {
          case 6, 7 -> foreignMat(2, false, format == 7);
          case 8 -> Files.write(temp.resolve("a.mat"), Files.readAllBytes(workspace()));
          default -> write("a." + SUFFIXES.get(format), counting(0.5, -2, 2, 3));
        };
    Rng rng = Rng.of(seed, "damage");
    byte[] bytes = Files.readAllBytes(file);
    bytes[rng.nextInt(bytes.length)] = (byte) rng.nextInt();
    Files.write(file, cut ? Arrays.copyOf(bytes, rng.nextInt(bytes.length)) : bytes);
    Throwable failure = catchThrowable(() -> read(format == 8 ? file + ":z" : file));
    if (failure != null) {
      assertThat(failure)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(file.toString());
    }
  }

  @Test
  void version73HoldsCompressedComplexSparseAndNestedArrays() throws URISyntaxException {
    assertSame(read(workspace() + ":cube"), counting(1, 0, 2, 3, 4));
    assertSame(read(workspace() + ":z"), counting(1, -1, 2, 3));
    assertThat(read(workspace() + ":s.bytes").real()).containsExactly(201, 202, 203, 204, 205, 206);
    assertThat(read(workspace() + ":sparse").real()).containsExactly(0, 7, 0, 0, 8, 0);
    assertThat(read(workspace() + ":sparse").imaginary()).containsExactly(0, 1, 0, 0, 0, 0);
    assertThat(refusal(workspace() + ":text")).contains("holds text");
  }

  @Test
  void version73RefusesAVariableOfTwoGigabytesByItsLimit() throws URISyntaxException {
    assertThat(refusal(workspace() + ":large")).contains("2746 MB", "limit", "2 GB");
    assertThat(refusal(workspace() + ":long")).contains("limit", "2 GB");
  }

  @Test
  void damageToCompressedValuesIsNoticed() throws IOException {
    for (Path file : List.of(write("a.npz", counting(1, 0, 40, 3)), foreignMat(40, false, true))) {
      byte[] bytes = Files.readAllBytes(file);
      bytes[bytes.length - 150] ^= 1;
      assertThat(refusal(Files.write(file, bytes))).contains("damaged");
    }
  }

  @Test
  void nanIsReportedWithItsPosition() {
    NumericArray array = counting(1, 1, 2, 3, 4);
    array.imaginary()[11] = Double.NaN;
    assertThat(refusal(write("a.mat", array))).contains("a.mat:X: NaN at row 2, column 3, page 2");
  }

  @Test
  void contentDecidesTheFormatEvenUnderGzip() throws IOException {
    for (String name : List.of("a.npy", "a.mat", "a.csv")) {
      byte[] packed = Samples.gzip(Files.readAllBytes(write(name, counting(0.3, 0, 2, 3))));
      assertSame(read(Files.write(temp.resolve("data"), packed)), counting(0.3, 0, 2, 3));
    }
  }

  @Test
  void aTargetThatCannotHoldTheArrayIsRefused() {
    assertThatThrownBy(() -> write("a.xlsx", counting(1, 0, 2))).hasMessageContaining(".npy, .npz");
    assertThatThrownBy(() -> write("a.csv", counting(1, 0, 2, 2, 2))).hasMessageContaining("three");
    assertThat(temp).isEmptyDirectory();
  }

  private Path write(String name, NumericArray array) {
    MatrixWriter.write(new MatrixSource(temp.resolve(name), null), array);
    return temp.resolve(name);
  }

  private Path foreignMat(int rows, boolean bigEndian, boolean packed) throws IOException {
    Matrix matrix = Mat5.newComplex(rows, 3);
    for (int i = 0; i < 3 * rows; i++) {
      matrix.setDouble(i, i + 1);
      matrix.setImaginaryDouble(i, -2 * (i + 1));
    }
    Path file = temp.resolve("foreign.mat");
    try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
      Mat5.newWriter(sink.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN))
          .setDeflateLevel(packed ? 6 : 0)
          .writeMat(
              Mat5.newMatFile()
                  .addArray("cells", Mat5.newCell(1, 2))
                  .addArray(
                      "s",
                      Mat5.newStruct()
                          .set("note", Mat5.newString("text"))
                          .set("inner", Mat5.newStruct().set("A", matrix))));
    }
    return file;
  }

  private Path workspace() throws URISyntaxException {
    return Path.of(getClass().getResource("workspace-v73.mat").toURI());
  }
}

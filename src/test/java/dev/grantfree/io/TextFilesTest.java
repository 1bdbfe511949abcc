package dev.grantfree.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.Samples;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFilesTest {
  private static final String[] CHARSETS = {
    "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"
  };
  private static final String[] LINE_ENDS = {"\n", "\r\n", "\r"};

  @TempDir Path temp;

  @Property(seed = "1", edgeCases = EdgeCasesMode.NONE)
  void textReadsTheSameHoweverItWasSaved(
      @ForAll @IntRange(max = 4) int charset,
      @ForAll @IntRange(max = 2) int lineEnd,
      @ForAll @IntRange(min = 1, max = 3000) int lines,
      @ForAll boolean marked,
      @ForAll boolean packed)
      throws IOException {
    String text = "Gerät;温度 📡;12,5\n".repeat(lines);
    String saved = (marked ? "\ufeff" : "") + text.replace("\n", LINE_ENDS[lineEnd]);
    byte[] bytes = saved.getBytes(Charset.forName(CHARSETS[charset]));
    Path file = Files.createTempFile("text", null);
    try {
      assertThat(TextFiles.read(Files.write(file, packed ? Samples.gzip(bytes) : bytes)))
          .isEqualTo(text);
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void aLegacyCodePageIsReadEvenIfItShowsLate() throws IOException {
    String text = "x".repeat(100_000) + "Gerät € é";
    assertThat(read(text.getBytes(Charset.forName("windows-1252")))).isEqualTo(text);
  }

  @Test
  void joinedGzipFilesAreReadToTheEnd() throws IOException {
    byte[] member = Samples.gzip("\ufeffa\n".getBytes(UTF_8));
    assertThat(read(ArrayUtils.addAll(member, member))).isEqualTo("a\na\n");
  }

  @Test
  void aCutOffGzipFileIsNotTakenForAShortOne() throws IOException {
    byte[] whole = Samples.gzip("some text\n".repeat(5000).getBytes(UTF_8));
    assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 12)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut off");
  }

  @Test
  void whatIsNoTextIsRefusedWithItsCause() {
    assertThatThrownBy(() -> TextFiles.read(temp)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> TextFiles.read(temp.resolve("gone.csv")))
        .hasMessageEndingWith("gone.csv: no such file or folder");
    assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4})).hasMessageContaining("workbook");
    assertThatThrownBy(() -> read(new byte[] {9, 8, 7, 0, 0, 6, 5, 4}))
        .hasMessageContaining("binary");
    assertThatThrownBy(() -> read(Samples.gzip(" ".repeat(17 << 20).getBytes(UTF_8))))
        .hasMessageContaining("16 MB");
  }

  private String read(byte[] bytes) throws IOException {
    return TextFiles.read(Files.write(temp.resolve("text"), bytes));
  }
}

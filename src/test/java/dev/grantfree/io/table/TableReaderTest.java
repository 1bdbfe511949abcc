package dev.grantfree.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.io.log.LogOptions;
import dev.grantfree.io.log.UplinkLog;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,node\n1000.5,7\n1003,8\n1009.5,7",
        "sep=;\ntime;node\n1000.5;7\n1003;8\n1009.5;7",
        "time;node\n1 000,5;7\n1 003;8\n1 009,5;7",
        "time node\n1\u00a0000,5 7\n1\u00a0003 8\n1\u00a0009,5 7",
        "time\u00a0node\n1000.5\u00a07\n1003\u00a08\n1009.5\u00a07",
        "time node\n1.0005D+03 7\n1.003D+03\t8\n1.0095D+03 7",
        "% by hand\ntime,node\n1000.5,7\n// 1001,\"9\n1003,8\n#later\n1009.5,7",
        "```\ntime|node\n1000.5|7\n1003|8\n1009.5|7\n```",
        "\"Site 1\" today\ntime,node\n'1000.5','7'\n'1003','8'\n'1009.5','7'",
        "time,node\n1000.5,7\ntime,node\n1003,8\n1009.5,7",
        "time,node\n１０００.５,７\n\u200e1003,8\n\"1009.5\n\",7",
      })
  void aFormOfTextReadsAsAMatrixAndAsALog(String text) throws IOException {
    Path file = Files.writeString(temp.resolve("table.txt"), text);
    Optional<String> auto = Optional.empty();
    UplinkLog log =
        UplinkLog.read(
            file, new LogOptions(auto, auto, Optional.empty(), Optional.empty(), auto, false));

    assertThat(MatrixFiles.read(new MatrixSource(file, null)).real())
        .containsExactly(1000.5, 1003, 1009.5, 7, 8, 7);
    assertThat(log.times())
        .containsExactly(new long[] {0, 9_000_000_000L}, new long[] {2_500_000_000L});
    assertThat(log.notes()).hasSize(1);
  }

  @Property(seed = "1", tries = 200)
  void quotedCellsComeBackAsTheyWereWritten(
      @ForAll Separator separator,
      @ForAll @Size(min = 1, max = 5)
          List<@StringLength(max = 6) @Chars({'"', ',', ';', '|', ' ', '(', ')', '1'}) String>
              insides) {
    List<String> cells = insides.stream().map(inside -> "a" + inside + "z").toList();
    List<String> quoted =
        cells.stream().map(cell -> '"' + cell.replace("\"", "\"\"") + '"').toList();

    assertThat(separator.split(String.join(String.valueOf(separator.symbol), quoted)))
        .isEqualTo(cells);
  }

  @Test
  void aBracketThatIsNotClosedHidesNoSeparator() {
    assertThat(Separator.COMMA.split("1,weak (see,H(1,2),a"))
        .containsExactly("1", "weak (see", "H(1,2)", "a");
  }

  @Test
  void twoStrayQuotesDoNotSwallowTheRowsBetweenThem() throws IOException {
    TableReader table =
        new TableReader(
            Path.of("t.csv"),
            new StringReader("1,a\n2,\"b\n3,c\n4,\"d\n5,e"),
            new TableReader.Rules(100, TextNumber::isNumber, name -> false, false));

    assertThatThrownBy(() -> table.read(0, List.of(), row -> {}))
        .hasMessageStartingWith("t.csv, line 2: a quote is not closed");
  }

  @Test
  void aSuperscriptIsNoDigit() {
    assertThat(TextNumber.isNumber(Cells.clean("10²"))).isFalse();
  }
}

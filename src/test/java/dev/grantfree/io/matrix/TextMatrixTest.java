package dev.grantfree.io.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextMatrixTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5,-2,0.25\n4,0.001,6000",
        "1.5, -2, .25,\n\n,,\n+4., 1E-3, 6e+03,\n",
        "1,5;-2;0,25\n4;1,0E-03;6000",
        "1,5\t−2\t0,25\n4\t0,001\t6.000,0",
        "1,5 -2 0,25\n4 0,001 6000",
        "\"1,5\",\"-2\",\"0,25\"\n\"4\",\"0,001\",\"6000\"",
        "1.5,-2,0.25\n4,0.001,\"6,000.00\"",
        "   1.5D+00  -2.0D+00   2.5D-01\n\t4 1.0D-03\t6000 ",
        "1.5|-2|0.25\n4|0.001|6000",
        "sep=;\n1.5;-2;0.25\n4;0.001;6000",
        "# made today\n% by me\n1.5 -2 0.25\n# between\n4 0.001 6000",
        "Pilots of run 3,,\n\na,b,c\n1.5,-2,0.25\n4,0.001,6000",
        "Exported 2024-05-01 12:00\n1.5 -2 0.25\n4 0.001 6000",
        "Run 3\n1.5 -2 0.25\n4 0.001 6000",
        "0,1,2\n1.5,-2,0.25\n4,0.001,6000",
        ",0,1,2\n0,1.5,-2,0.25\n1,4,0.001,6000",
        "index,a,b,c\n7,1.5,-2,0.25\n9,4,0.001,6000",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,0.25\n\"2\",4,0.001,6000",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1.5 -2 0.25\n\"2\" 4 0.001 6000",
        "name;a;b;c\nfirst;1,5;-2;0,25\nsecond;4;0,001;6000",
        "Title,,,\n,,,\n,a,b,c\n,1.5,-2,0.25\n,4,0.001,6000",
        "# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 1.5 -2 0.25\n 4 0.001 6000\n",
        "# name: A\n# type: matrix\n# ndims: 2\n 2 3\n 1.5\n 4\n -2\n 0.001\n 0.25\n 6000\n",
      })
  void everySpellingGivesTheSameMatrix(String text) throws IOException {
    NumericArray array = Samples.read(save(text));
    assertThat(array.shape()).containsExactly(2, 3);
    assertThat(array.real()).containsExactly(1.5, 4, -2, 0.001, 0.25, 6000);
    assertThat(array.complex()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1+2i,-0.5i\n3,0.01-i",
        " (1.0e+00+2.0e+00j)  (0+-5e-1j)\n (3+0j)  (1e-2-1j)",
        "1 + 2i   0 - 0.5i\n3 + 0i   0.01 - 1i",
        "1 + 2im\t-0.5im\n3\t0.01 - 1.0im",
        "1+2i;-0,5i\n3;0,01-1i",
        "(1,2),(0,-0.5)\n(3,0),(0.01,-1)",
        "# name: A\n# type: sparse complex matrix\n# nnz: 4\n# rows: 2\n# columns: 2\n"
            + "1 1 (1,2)\n2 1 (3,0)\n1 2 (0,-0.5)\n2 2 (0.01,-1)\n",
      })
  void everyComplexSpellingGivesTheSameMatrix(String text) throws IOException {
    NumericArray array = Samples.read(save(text));
    assertThat(array.real()).containsExactly(1, 3, 0, 0.01);
    assertThat(array.imaginary()).containsExactly(2, 0, -0.5, -1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          1,2x,3/4,5,6/7,8,9       => line 1: cell 2, "2x", is no number
          1x,2,3/4,5,6/7,8,9       => line 1: cell 1, "1x", is no number
          1.2x/3/4                 => line 1: cell 1
          1,2,3/4,,6               => line 2: cell 2 is empty
          ,2.5,3/4,5,6             => line 1: cell 1 is empty
          a,b,c/1.5,2,/4,5,        => line 1: the column "c" has no values
          1,2,3/4,5/7,8,9          => line 2: 2 cells
          2 3/1 5 3/4 5 6          => line 1: 2 cells
          a,b/1,2/3,NaN            => line 3: cell 2, "NaN", is NaN
          '#NUM!,2/3,4'            => line 1: cell 1, "#NUM!", is NaN
          1,2/3,1e999              => is NaN or infinite
          1.5;2/3,5;4              => mixes decimal points and commas
          1,234 5/6 7,890          => may mark decimals or thousands
          1,234/5,678              => may be two columns, or one
          1,2,3/0.5,0.25,7         => the first row counts 1, 2, 3
          1,2/3,4/Total,6          => line 3: cell 1, "Total"
          [[1, 2],/[3, 4]]         => a bracketed list
          only,words               => no matrix of numbers
          ''                       => it is empty
          %%MatrixMarket x/2 2 1   => Matrix Market
          """)
  void aMistakeOrADoubtIsNamedWithItsPlace(String text, String complaint) throws IOException {
    assertThat(Samples.refusal(save(text.replace('/', '\n')))).contains(complaint);
  }

  @Test
  void zeroBytesMayPadTheEndButNeverJoinTwoNumbers() throws IOException {
    String rows = "1.5,2\n".repeat(1000);
    assertThat(Samples.read(save(rows + "\0\0\0")).shape()).containsExactly(1000, 2);
    assertThat(Samples.refusal(save(rows + "1.5\0\0\0" + "7,2"))).contains("zero bytes");
  }

  @Test
  void smallWholeNumbersThatHappenToCountAreValues() throws IOException {
    assertThat(Samples.read(save("1,2,3\n2,0,0\n3,0,0")).shape()).containsExactly(3, 3);
    assertThat(Samples.read(save("1,2\n3,4")).shape()).containsExactly(2, 2);
  }

  @Test
  void aSingleColumnMayHaveDecimalCommas() throws IOException {
    assertThat(Samples.read(save("Wert\n-0,5\n1,25")).real()).containsExactly(-0.5, 1.25);
    assertThat(Samples.read(save("sep=;\n1,234\n5,678")).real()).containsExactly(1.234, 5.678);
  }

  @Test
  void whatIsSkippedIsSaid() throws IOException {
    List<String> notices = new ArrayList<>();
    Path file = save("n,a\n0,1.5\n1,2.5\n2,3.5");
    assertThat(MatrixFiles.read(new MatrixSource(file, null), notices::add).real())
        .containsExactly(1.5, 2.5, 3.5);
    assertThat(notices)
        .containsExactly(
            file + ": skipped the header", file + ": skipped the first column, an index");
  }

  private Path save(String text) throws IOException {
    return Files.writeString(temp.resolve("matrix.csv"), text);
  }
}

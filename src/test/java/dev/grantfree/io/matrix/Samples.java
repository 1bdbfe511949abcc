package dev.grantfree.io.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;

/** What the tests of matrix files share. */
public final class Samples {
  private Samples() {}

  static NumericArray read(Object source) {
    return MatrixFiles.read(MatrixSource.parse(source.toString()));
  }

  static String refusal(Object source) {
    BadInputException refusal = catchThrowableOfType(BadInputException.class, () -> read(source));
    assertThat(refusal).as("the refusal of %s", source).isNotNull();
    return refusal.getMessage();
  }

  /** 1, 2, 3, … in column order, times a complex factor. */
  static NumericArray counting(double real, double imaginary, int... shape) {
    NumericArray array = NumericArray.zeros("counting", imaginary != 0, shape);
    Arrays.setAll(array.real(), i -> real * (i + 1));
    Arrays.setAll(array.imaginary(), i -> imaginary * (i + 1));
    return array;
  }

  static void assertSame(NumericArray actual, NumericArray expected) {
    assertThat(actual.shape()).as(actual.label()).isEqualTo(expected.shape());
    assertThat(actual.real()).as(actual.label()).containsExactly(expected.real(), within(0.0));
    assertThat(actual.imaginary())
        .as(actual.label())
        .containsExactly(expected.imaginary(), within(0.0));
  }

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}

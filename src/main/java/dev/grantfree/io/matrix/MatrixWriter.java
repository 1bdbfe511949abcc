package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.io.OutputFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.lang3.StringUtils;

/** Writes an array in double precision, in the format that the file's extension names. */
public final class MatrixWriter {
  private static final String DEFAULT_NAME = "X";

  private enum Format {
    NPY,
    NPZ,
    MAT,
    CSV,
    TSV,
    TXT
  }

  private MatrixWriter() {}

  /** Refuses, before long work, a target that cannot take an array of this many dimensions. */
  public static void check(MatrixSource target, int dimensions) {
    Format format = format(target);
    boolean named = format == Format.NPZ || format == Format.MAT;
    if (target.variable() != null && !named) {
      throw new BadInputException(target + ": only .mat and .npz files give a matrix a name");
    }
    if (!name(target).matches("[A-Za-z]\\w{0,62}")) {
      throw new BadInputException(target + ": a name is a letter, then letters, digits or _");
    }
    if (dimensions > 2 && !named && format != Format.NPY) {
      throw new BadInputException(
          target + ": text cannot hold three dimensions; write .npy, .npz or .mat");
    }
    OutputFiles.checkWritable(target.file());
  }

  /** Writes the whole file or nothing, and replaces one that exists. */
  public static void write(MatrixSource target, NumericArray array) {
    check(target, array.shape().length);
    OutputFiles.write(
        target.file(),
        out -> {
          switch (format(target)) {
            case NPY -> writeNpy(array, out);
            case NPZ -> writeNpz(array, name(target), out);
            case MAT -> writeMat(array, target, out);
            case CSV -> writeText(array, ',', out);
            case TSV -> writeText(array, '\t', out);
            case TXT -> writeText(array, ' ', out);
          }
        });
  }

  private static Format format(MatrixSource target) {
    String extension = StringUtils.substringAfterLast(target.file().toString(), ".");
    return Names.parse(Format.class, extension.toLowerCase(Locale.ROOT))
        .orElseThrow(
            () ->
                new BadInputException(
                    target.file()
                        + ": the name must end in one of ."
                        + String.join(", .", Names.all(Format.class))));
  }

  private static String name(MatrixSource target) {
    return Objects.requireNonNullElse(target.variable(), DEFAULT_NAME);
  }

  private static void writeNpy(NumericArray array, OutputStream out) throws IOException {
    out.write(NpyHeader.encode(array));
    if (array.complex()) {
      writeDoubles(
          2 * array.size(), i -> (i % 2 == 0 ? array.real() : array.imaginary())[i / 2], out);
    } else {
      writeDoubles(array.size(), i -> array.real()[i], out);
    }
  }

  private static void writeNpz(NumericArray array, String name, OutputStream out)
      throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.putNextEntry(new ZipEntry(name + ".npy"));
      writeNpy(array, zip);
    }
  }

  private static void writeMat(NumericArray array, MatrixSource target, OutputStream out)
      throws IOException {
    byte[] name = name(target).getBytes(StandardCharsets.US_ASCII);
    int[] shape = array.shape().length < 2 ? new int[] {array.size(), 1} : array.shape();
    byte[] description = new byte[32 + padded(4 * shape.length) + padded(name.length)];
    ByteBuffer start = littleEndian(description);
    int flags = Mat5Array.DOUBLE_CLASS | (array.complex() ? Mat5Array.COMPLEX_FLAG : 0);
    start.put(tag(NumberType.UINT32.matCode, 8)).putInt(flags).putInt(0);
    start.put(tag(NumberType.INT32.matCode, 4 * shape.length));
    Arrays.stream(shape).forEach(start::putInt);
    start
        .position(padded(start.position()))
        .put(tag(NumberType.INT8.matCode, name.length))
        .put(name);
    long bytes = start.capacity() + (8 + 8L * array.size()) * (array.complex() ? 2 : 1);
    if (bytes > Integer.MAX_VALUE) {
      throw new BadInputException(target + ": MAT v5 holds at most 2 GB; write .npy");
    }
    String title = StringUtils.rightPad("MATLAB 5.0 MAT-file, written by grantfree", 124);
    out.write((title + "\0\1IM").getBytes(StandardCharsets.US_ASCII));
    out.write(tag(Mat5Elements.MATRIX, (int) bytes));
    out.write(description);
    for (double[] part : new double[][] {array.real(), array.imaginary()}) {
      if (part.length > 0) {
        out.write(tag(NumberType.FLOAT64.matCode, 8 * part.length));
        writeDoubles(part.length, i -> part[i], out);
      }
    }
  }

  /** Complex values end in j, which NumPy, MATLAB and Octave all read. */
  private static void writeText(NumericArray array, char separator, OutputStream out)
      throws IOException {
    int rows = array.length(0);
    for (int row = 0; row < rows; row++) {
      StringBuilder line = new StringBuilder();
      for (int i = row; i < array.size(); i += rows) {
        line.append(array.real()[i]);
        if (array.complex()) {
          double imaginary = array.imaginary()[i];
          line.append(imaginary < 0 ? '-' : '+').append(Math.abs(imaginary)).append('j');
        }
        line.append(i + rows < array.size() ? separator : '\n');
      }
      out.write(line.toString().getBytes(StandardCharsets.US_ASCII));
    }
  }

  private static void writeDoubles(int count, IntToDoubleFunction values, OutputStream out)
      throws IOException {
    byte[] bytes = new byte[1 << 16];
    ByteBuffer chunk = littleEndian(bytes);
    for (int i = 0; i < count; i++) {
      chunk.putDouble(values.applyAsDouble(i));
      if (!chunk.hasRemaining() || i == count - 1) {
        out.write(bytes, 0, chunk.position());
        chunk.clear();
      }
    }
  }

  private static byte[] tag(int type, int bytes) {
    byte[] tag = new byte[8];
    littleEndian(tag).putInt(type).putInt(bytes);
    return tag;
  }

  private static int padded(int bytes) {
    return (bytes + 7) & ~7;
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

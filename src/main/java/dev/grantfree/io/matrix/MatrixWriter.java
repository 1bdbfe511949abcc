package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.io.OutputFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.lang3.StringUtils;

/** Writes an array in double precision, in the format that the file's extension names. */
public final class MatrixWriter {
  private static final String DEFAULT_NAME = "X";
  private static final int LARGEST_MAT_BYTES = Integer.MAX_VALUE - 1024;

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
    PagedArray named = PagedArray.of(name(target), array);
    OutputFiles.write(
        target.file(),
        out -> {
          switch (format(target)) {
            case NPY -> writeNpy(named, out);
            case NPZ -> writeNpz(List.of(named), out);
            case MAT -> writeMat(List.of(named), target, out);
            case CSV -> writeText(array, ',', out);
            case TSV -> writeText(array, '\t', out);
            case TXT -> writeText(array, ' ', out);
          }
        });
  }

  /** Writes several arrays to one file, in the same way. */
  public static void write(Path file, List<PagedArray> arrays) {
    MatrixSource target = new MatrixSource(file, null);
    if (!file.toString().matches("(?is).*\\.(npz|mat)")) {
      throw new BadInputException(
          file + ": the name must end in .npz or .mat, which hold several arrays");
    }
    OutputFiles.write(
        file,
        format(target) == Format.NPZ
            ? out -> writeNpz(arrays, out)
            : out -> writeMat(arrays, target, out));
  }

  private static Format format(MatrixSource target) {
    String extension = StringUtils.substringAfterLast(target.file().toString(), ".");
    return Names.parse(Format.class, extension.toLowerCase(Locale.ROOT))
        .orElseThrow(
            () ->
                BadInputException.formatted(
                    "%s: the name must end in one of .%s",
                    target.file(), String.join(", .", Names.all(Format.class))));
  }

  private static String name(MatrixSource target) {
    return Objects.requireNonNullElse(target.variable(), DEFAULT_NAME);
  }

  private static void writeNpy(PagedArray array, OutputStream out) throws IOException {
    out.write(NpyHeader.encode(array));
    for (int index = 0; index < array.pages(); index++) {
      NumericArray page = array.page().apply(index);
      if (array.complex()) {
        writeDoubles(
            2 * page.size(), i -> (i % 2 == 0 ? page.real() : page.imaginary())[i / 2], out);
      } else {
        writeDoubles(page.size(), i -> page.real()[i], out);
      }
    }
  }

  private static void writeNpz(List<PagedArray> arrays, OutputStream out) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      // Zeros pack at any level, and noise at none.
      zip.setLevel(Deflater.BEST_SPEED);
      for (PagedArray array : arrays) {
        zip.putNextEntry(new ZipEntry(array.name() + ".npy"));
        writeNpy(array, zip);
      }
    }
  }

  private static void writeMat(List<PagedArray> arrays, MatrixSource target, OutputStream out)
      throws IOException {
    for (PagedArray array : arrays) {
      if (array.size() * (array.complex() ? 16 : 8) > LARGEST_MAT_BYTES) {
        throw new BadInputException(
            target + ": " + array.name() + " is over 2 GB, which MAT v5 cannot hold; write .npz");
      }
    }
    String title = StringUtils.rightPad("MATLAB 5.0 MAT-file, written by grantfree", 124);
    out.write((title + "\0\1IM").getBytes(StandardCharsets.US_ASCII));
    for (PagedArray array : arrays) {
      writeMatVariable(array, out);
    }
  }

  private static void writeMatVariable(PagedArray array, OutputStream out) throws IOException {
    byte[] name = array.name().getBytes(StandardCharsets.US_ASCII);
    int size = (int) array.size();
    int[] shape = array.shape().length < 2 ? new int[] {size, 1} : array.shape();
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
    int parts = array.complex() ? 2 : 1;
    out.write(tag(Mat5Elements.MATRIX, description.length + (8 + 8 * size) * parts));
    out.write(description);
    for (int part = 0; part < parts; part++) {
      out.write(tag(NumberType.FLOAT64.matCode, 8 * size));
      for (int index = 0; index < array.pages(); index++) {
        NumericArray page = array.page().apply(index);
        double[] values = part == 0 ? page.real() : page.imaginary();
        writeDoubles(values.length, i -> values[i], out);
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
    byte[] bytes = new byte[8 * Math.min(count, 1 << 13)];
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

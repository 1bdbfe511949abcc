package dev.grantfree.io.matrix;

import static dev.grantfree.io.InputFiles.startsWith;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.InputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads users' matrices. The content decides the format, not the file's name. */
public final class MatrixFiles {
  private static final int HEAD = 4096;

  private MatrixFiles() {}

  /** The array, all finite. Anything else throws {@link BadInputException}. */
  public static NumericArray read(MatrixSource source) {
    return read(source, notice -> {});
  }

  /** The same, telling {@code notices} what was taken for a header or an index. */
  public static NumericArray read(MatrixSource source, Consumer<String> notices) {
    Path file = source.file();
    if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
      throw new BadInputException(file + ": a matrix is read twice, so it cannot be a pipe");
    }
    try {
      return readByContent(source, notices).requireFinite();
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    } catch (OutOfMemoryError e) {
      throw NumericArray.tooLarge(source.toString(), Runtime.getRuntime().maxMemory(), e);
    }
  }

  private static NumericArray readByContent(MatrixSource source, Consumer<String> notices)
      throws IOException {
    Path file = source.file();
    byte[] head;
    try (InputStream in = InputFiles.open(file)) {
      head = in.readNBytes(HEAD);
    }
    if (startsWith(head, NpyHeader.MAGIC)) {
      return readNpy(unnamed(source));
    }
    if (startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 'P', 'K', 5, 6)) {
      return NpzReader.read(unpacked(source));
    }
    if (Mat5Reader.version(head) == 1) {
      return Variable.load(source, Mat5Reader.variables(file));
    }
    if (Mat5Reader.version(head) == 2) {
      return Mat73Reader.read(unpacked(source));
    }
    if (Mat4Reader.recognises(head)) {
      return Variable.load(source, Mat4Reader.variables(file));
    }
    String text = new String(head, StandardCharsets.ISO_8859_1);
    if (OctaveTextVariables.recognises(text)) {
      return Variable.load(source, OctaveTextVariables.of(file));
    }
    refuseLookalikes(file, text);
    return TextMatrixReader.read(unnamed(source), notices);
  }

  private static NumericArray readNpy(Path file) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      String label = file.toString();
      return NpyHeader.read(label, in).readArray(label, in, NumberStream.mostBytes(file));
    }
  }

  private static void refuseLookalikes(Path file, String head) {
    String format = "";
    if (head.startsWith("%%MatrixMarket")) {
      format = "a Matrix Market file";
    } else if (head.startsWith("\u0089HDF")) {
      format = "HDF5 that MATLAB did not write";
    } else if (head.matches("(?s)\u0080[\u0002-\u0005].*")) {
      format = "a Python pickle";
    } else if (head.stripLeading().matches("(?s)[\\[{]\\s*[\\[{\"\\d-].*")) {
      format = "JSON or a bracketed list";
    } else if (head.startsWith("Octave-1-")) {
      format = "Octave's binary format";
    } else if (head.startsWith("MATLAB ") && head.contains("MAT-file")) {
      throw new BadInputException(file + ": the MAT file's header is cut off or damaged");
    }
    if (!format.isEmpty()) {
      throw new BadInputException(
          file + ": this is " + format + ", which is not read; save it as .npy, .mat or CSV");
    }
  }

  private static Path unnamed(MatrixSource source) {
    if (source.variable() != null) {
      throw new BadInputException(
          source.file() + ": holds one matrix with no name; leave out :" + source.variable());
    }
    return source.file();
  }

  private static MatrixSource unpacked(MatrixSource source) throws IOException {
    if (InputFiles.isGzip(source.file())) {
      throw new BadInputException(source.file() + ": unpack this file with gunzip first");
    }
    return source;
  }
}

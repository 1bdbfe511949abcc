package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads NumPy's zip of arrays, and the sparse matrix that {@code scipy.sparse} stores in one. */
record NpzReader(Path file, ZipFile zip) {
  private static final String SUFFIX = ".npy";

  static NumericArray read(MatrixSource source) throws IOException {
    try (ZipFile zip = new ZipFile(source.file().toFile())) {
      NpzReader reader = new NpzReader(source.file(), zip);
      return source.variable() == null && reader.isSparse()
          ? reader.sparse(source.toString())
          : Variable.load(source, reader.variables());
    }
  }

  private List<Variable> variables() throws IOException {
    Variable.checkLimits(file, zip.size(), 0);
    List<Variable> variables = new ArrayList<>();
    for (ZipEntry entry : Collections.list(zip.entries())) {
      if (entry.getName().endsWith(SUFFIX)) {
        variables.add(variable(entry));
      }
    }
    if (variables.isEmpty()) {
      throw new BadInputException(
          file + ": a workbook or zip archive with no NumPy array; save it as CSV, or unpack it");
    }
    return variables;
  }

  private Variable variable(ZipEntry entry) throws IOException {
    String name = entry.getName().substring(0, entry.getName().length() - SUFFIX.length());
    try (InputStream in = zip.getInputStream(entry)) {
      NpyHeader header = NpyHeader.read(file + ":" + name, in);
      return header
          .otherContent()
          .map(content -> Variable.other(name, content))
          .orElseGet(() -> Variable.numeric(name, header.shape(), label -> load(label, name)));
    }
  }

  private NumericArray load(String label, String name) throws IOException {
    ZipEntry entry = zip.getEntry(name + SUFFIX);
    if (entry == null) {
      throw new BadInputException(label + ": the array \"" + name + "\" is missing");
    }
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      long available = Math.min(entry.getSize(), NumberStream.mostUnpacked(Files.size(file)));
      NumericArray array = NpyHeader.read(label, in).readArray(label, in, available);
      if (in.read() >= 0 || in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("wrong checksum");
      }
      return array;
    }
  }

  private boolean isSparse() {
    return Stream.of("format", "shape", "data").allMatch(n -> zip.getEntry(n + SUFFIX) != null);
  }

  private NumericArray sparse(String label) throws IOException {
    NumericArray values = load(label, "data");
    String layout = sparseLayout(label);
    double[] rows;
    double[] columns;
    if (layout.equals("coo")) {
      rows = load(label, "row").real();
      columns = load(label, "col").real();
    } else if (layout.equals("csr") || layout.equals("csc")) {
      double[] within = load(label, "indices").real();
      double[] lines = SparseEntries.expand(label, load(label, "indptr").real(), within.length);
      rows = layout.equals("csr") ? lines : within;
      columns = layout.equals("csr") ? within : lines;
    } else {
      throw new BadInputException(label + ": only CSR, CSC and COO are read; save A.tocsr()");
    }
    double[] shape = load(label, "shape").real();
    return new SparseEntries(rows, columns, values.real(), values.imaginary())
        .toDense(label, (int) shape[0], shape.length > 1 ? (int) shape[1] : 1);
  }

  private String sparseLayout(String label) throws IOException {
    try (InputStream in = zip.getInputStream(zip.getEntry("format" + SUFFIX))) {
      NpyHeader.read(label, in);
      return new String(in.readNBytes(12), StandardCharsets.US_ASCII).replace("\0", "");
    }
  }
}

package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.InputFiles;
import dev.grantfree.io.matrix.Mat5Elements.Tag;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.InflaterInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * Reads MAT v5 to v7. The MAT libraries load every variable and allocate what a header asks for;
 * this reader lists the variables from their first bytes, and checks each length.
 */
final class Mat5Reader {
  static final int HEADER_BYTES = 128;

  private final Path file;
  private final ByteOrder order;
  private final List<Variable> variables = new ArrayList<>();
  private long unpackingLeft;

  /** A top-level element: where its content starts in the file, and its tag. */
  private record Block(long offset, Tag tag) {}

  private Mat5Reader(Path file, ByteOrder order) throws IOException {
    this.file = file;
    this.order = order;
    this.unpackingLeft = InputFiles.unpackingLimit(file);
  }

  /** The version in a MAT header: 1 for v5 to v7, 2 for v7.3, and 0 if this is no such header. */
  static int version(byte[] head) {
    if (head.length < HEADER_BYTES) {
      return 0;
    }
    String mark = new String(head, 126, 2, StandardCharsets.US_ASCII);
    if (mark.equals("IM") && head[124] == 0) {
      return head[125];
    }
    return mark.equals("MI") && head[125] == 0 ? head[124] : 0;
  }

  static List<Variable> variables(Path file) throws IOException {
    try (BufferedInputStream in = InputFiles.open(file)) {
      boolean little = in.readNBytes(HEADER_BYTES)[126] == 'I';
      Mat5Reader reader =
          new Mat5Reader(file, little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      reader.listBlocks(in);
      return reader.variables;
    }
  }

  private void listBlocks(BufferedInputStream in) throws IOException {
    long offset = HEADER_BYTES;
    for (int blocks = 0; InputFiles.peek(in, 1).length > 0; blocks++) {
      Variable.checkLimits(file, blocks, 0);
      ByteBuffer tag = NumberStream.bytes(in, 8, order);
      Block block =
          new Block(offset + 8, new Tag(tag.getInt(), Integer.toUnsignedLong(tag.getInt())));
      BoundedInputStream stored = bounded(in, block);
      try (InputStream content = unpack(stored, block)) {
        Mat5Elements elements = elements(file.toString(), content, block);
        list(elements, block, "", 0);
      }
      in.skipNBytes(block.tag.bytes() - stored.getCount());
      offset = block.offset + block.tag.bytes();
    }
  }

  /** Lists the array at the elements' position. A field's name is given by its struct. */
  private void list(Mat5Elements elements, Block block, String field, int nesting)
      throws IOException {
    Variable.checkLimits(file, variables.size(), nesting);
    long start = elements.position();
    Mat5Array array = Mat5Array.read(elements);
    String name = field.isEmpty() ? array.name() : field;
    if (name.isEmpty()) {
      return; // MATLAB's own store for the objects in the file.
    }
    if (array.isStruct()) {
      listFields(elements, block, name, nesting);
    } else if (array.otherContent().isPresent()) {
      variables.add(Variable.other(name, array.otherContent().get()));
    } else {
      variables.add(Variable.numeric(name, array.shape(), label -> load(label, block, start)));
    }
  }

  private void listFields(Mat5Elements elements, Block block, String struct, int nesting)
      throws IOException {
    int[] width = elements.integers();
    byte[] names = elements.text();
    if (width.length != 1 || (width[0] <= 0 && names.length > 0)) {
      throw elements.damaged();
    }
    for (int at = 0; at < names.length && width[0] <= names.length - at; at += width[0]) {
      String field = new String(names, at, width[0], StandardCharsets.UTF_8).split("\0", 2)[0];
      long bytes = elements.tag().bytes();
      long end = elements.position() + bytes;
      if (bytes > 0) {
        list(elements, block, struct + "." + field, nesting + 1);
      }
      unpackingLeft -= end - elements.position();
      if (unpackingLeft < 0) {
        throw new BadInputException(
            file + ": its structs unpack past the limit; save the matrix as a variable of its own");
      }
      elements.skipTo(end);
    }
  }

  private NumericArray load(String label, Block block, long start) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      in.skipNBytes(block.offset);
      try (InputStream content = unpack(bounded(in, block), block)) {
        Mat5Elements elements = elements(label, content, block);
        elements.skipTo(start);
        NumericArray array = Mat5Array.read(elements).readValues(label, elements);
        // Damage to compressed data shows only in the checksum at its end.
        IOUtils.skip(content, InputFiles.unpackingLimit(file));
        return array;
      }
    }
  }

  /** The block's elements, from the first one of its array. */
  private Mat5Elements elements(String label, InputStream content, Block block) throws IOException {
    boolean packed = block.tag.type() == Mat5Elements.COMPRESSED;
    long mostBytes = packed ? NumberStream.mostUnpacked(block.tag.bytes()) : block.tag.bytes();
    Mat5Elements elements = new Mat5Elements(label, content, order, mostBytes);
    Tag tag = packed ? elements.tag() : block.tag;
    if (tag.type() != Mat5Elements.MATRIX) {
      throw elements.damaged();
    }
    return elements;
  }

  private static BoundedInputStream bounded(InputStream in, Block block) throws IOException {
    return BoundedInputStream.builder()
        .setInputStream(in)
        .setMaxCount(block.tag.bytes())
        .setPropagateClose(false)
        .get();
  }

  private static InputStream unpack(InputStream stored, Block block) {
    return block.tag.type() == Mat5Elements.COMPRESSED ? new InflaterInputStream(stored) : stored;
  }
}

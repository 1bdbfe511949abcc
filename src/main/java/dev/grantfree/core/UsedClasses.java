package dev.grantfree.core;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;

/** Follows the references from a class file, through all classes but the JDK's and grantfree's. */
final class UsedClasses {
  private static final String OWN_CLASSES =
      StringUtils.substringBeforeLast(
          String.valueOf(UsedClasses.class.getResource("UsedClasses.class")), "dev/grantfree/");

  private UsedClasses() {}

  /** The content of each class file, that of {@code start} included. */
  static List<byte[]> of(Class<?> start) {
    List<byte[]> classes = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    Queue<String> names = new ArrayDeque<>(List.of(start.getName()));
    while (!names.isEmpty()) {
      String file = names.remove().replace('.', '/') + ".class";
      URL found = seen.add(file) ? start.getClassLoader().getResource(file) : null;
      if (found == null
          || found.getProtocol().equals("jrt")
          || found.toString().equals(OWN_CLASSES + file)) {
        continue;
      }
      try {
        byte[] content = IOUtils.toByteArray(found);
        classes.add(content);
        names.addAll(namedIn(content));
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot read " + found + ": " + e.getMessage(), e);
      }
    }
    return classes;
  }

  /** The classes in the constant pool, as laid out in section 4.4 of the JVM specification. */
  private static List<String> namedIn(byte[] classFile) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
    in.skipNBytes(8); // The magic number and the version.
    String[] texts = new String[in.readUnsignedShort()];
    List<Integer> names = new ArrayList<>();
    for (int i = 1; i < texts.length; i++) {
      switch (in.readUnsignedByte()) {
        case 1 -> texts[i] = in.readUTF();
        case 7 -> names.add(in.readUnsignedShort());
        case 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 5, 6 -> {
          in.skipNBytes(8);
          i++; // A long or a double takes two places.
        }
        default -> in.skipNBytes(4);
      }
    }
    return names.stream().map(index -> texts[index]).toList();
  }
}

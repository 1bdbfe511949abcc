package dev.grantfree.cluster.protocol;

import dev.grantfree.io.FileErrors;
import dev.grantfree.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** A scenario's input files as one zip file, with a folder for each setting that names one. */
public final class InputArchive {
  private InputArchive() {}

  public static Blob pack(Map<String, Path> inputs, Path zip) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, Path> input : inputs.entrySet()) {
        add(input.getValue(), nameOf(input.getKey(), input.getValue()), out);
      }
    }
    return Blob.of(zip);
  }

  /** The settings' values within the archive. What follows a path, such as {@code :NAME}, stays. */
  public static Map<String, String> names(Scenario scenario) {
    Map<String, String> names = new TreeMap<>();
    for (Map.Entry<String, Path> input : scenario.inputFiles().entrySet()) {
      String key = input.getKey();
      String suffix =
          scenario.given().getString(key).substring(input.getValue().toString().length());
      names.put(key, nameOf(key, input.getValue()) + suffix);
    }
    return names;
  }

  public static void unpack(Path zip, Path folder) throws IOException {
    Files.createDirectories(folder);
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        Path file = folder.resolve(entry.getName()).normalize();
        if (!file.startsWith(folder)) {
          throw new IOException(entry.getName() + " lies outside its archive");
        }
        Files.createDirectories(file.getParent());
        Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  private static String nameOf(String key, Path path) {
    return key + "/" + path.normalize().getFileName();
  }

  private static void add(Path input, String name, ZipOutputStream out) throws IOException {
    List<Path> files;
    try (Stream<Path> walk = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
      files = walk.filter(file -> !Files.isDirectory(file)).sorted().toList();
    } catch (IOException e) {
      throw FileErrors.reading(input, e);
    }
    for (Path file : files) {
      String within = input.relativize(file).toString().replace(File.separatorChar, '/');
      ZipEntry entry = new ZipEntry(file.equals(input) ? name : name + "/" + within);
      // Equal files give equal archives, which a node then need not be sent again.
      entry.setTime(0);
      out.putNextEntry(entry);
      Files.copy(file, out);
    }
  }
}

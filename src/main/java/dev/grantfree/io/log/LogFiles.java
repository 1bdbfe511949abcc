package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.TextFiles;
import dev.grantfree.io.table.Lines;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;

/** Finds the files of a log, and tells from each one's content how to read it. */
final class LogFiles {
  private static final int HEAD = 1 << 16;
  private static final int MAX_FILES = 500_000;
  private static final Pattern LOG_NAME =
      Pattern.compile("(?i)[^.].*\\.(csv|tsv|tab|txt|log|dat|json|jsonl|ndjson)(\\.\\d+)?(\\.gz)?");
  private static final Pattern NOT_A_LOG = Pattern.compile("(?i)(readme|licen[cs]e).*");
  private static final Pattern JSON_START =
      Pattern.compile("\\{\\s*([\"'}].*)?|\\[\\s*([\\[{\\]].*)?", Pattern.DOTALL);

  /** One object, perhaps after an MQTT topic or a logger's prefix. */
  private static final Pattern JSON_LINE =
      Pattern.compile("([^{,;\"]*\\s)?\\{\\s*[\"'].*}", Pattern.DOTALL);

  private LogFiles() {}

  static void read(Path path, LogOptions options, LogReader reader) {
    if (!Files.isDirectory(path)) {
      readFile(path, options, reader);
      return;
    }
    for (Path file : filesIn(path)) {
      String name = file.getFileName().toString();
      if (LOG_NAME.matcher(name).matches() && !NOT_A_LOG.matcher(name).matches()) {
        readFile(file, options, reader);
      } else {
        reader.skipFile(file);
      }
    }
  }

  private static List<Path> filesIn(Path folder) {
    try (Stream<Path> walk = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files =
          walk.filter(file -> Files.isRegularFile(file) && !isHidden(folder.relativize(file)))
              .limit(MAX_FILES + 1)
              .sorted()
              .toList();
      if (files.size() > MAX_FILES) {
        throw new BadInputException(
            folder + ": more than " + MAX_FILES + " files, the limit; join them into JSON Lines");
      }
      return files;
    } catch (IOException e) {
      throw FileErrors.reading(folder, e);
    } catch (UncheckedIOException e) {
      throw FileErrors.reading(folder, Objects.requireNonNull(e.getCause()));
    }
  }

  private static boolean isHidden(Path relative) {
    return IntStream.range(0, relative.getNameCount())
        .anyMatch(i -> relative.getName(i).toString().startsWith("."));
  }

  private static void readFile(Path file, LogOptions options, LogReader reader) {
    try (BufferedReader text = TextFiles.openDroppingZeros(file)) {
      String head = head(text);
      List<String> lines =
          head.lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty() && !Lines.isComment(line))
              .limit(100)
              .toList();
      if (isJsonLines(lines)) {
        new JsonRecords(file, options, reader).readLines(text);
      } else if (!lines.isEmpty() && JSON_START.matcher(lines.get(0)).matches()) {
        new JsonRecords(file, options, reader).readDocument(text);
      } else {
        LogTable.read(file, text, reader);
      }
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static boolean isJsonLines(List<String> lines) {
    long objects = lines.stream().filter(JSON_LINE.asMatchPredicate()).count();
    boolean opensDocument =
        !lines.isEmpty()
            && JSON_START.matcher(lines.get(0)).matches()
            && !lines.get(0).endsWith("}");
    long messages =
        lines.stream()
            .filter(
                line ->
                    JSON_LINE.matcher(line).matches()
                        || MqttLog.beforePlainPayload(line).isPresent())
            .count();
    return !opensDocument && objects >= 2 && 2 * messages >= lines.size();
  }

  private static String head(BufferedReader text) throws IOException {
    char[] buffer = new char[HEAD];
    text.mark(HEAD);
    int length = IOUtils.read(text, buffer);
    text.reset();
    return new String(buffer, 0, length);
  }
}

package dev.grantfree.cli;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.Installation;
import dev.grantfree.io.TextFiles;
import dev.grantfree.io.config.Spelling;
import java.io.File;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/** A scenario or a study that ships with grantfree. */
record Example(Path file) {
  private static final String EXTENSION = ".conf";

  /** In the order of their names. */
  static List<Example> in(Path folder) {
    File[] files =
        Objects.requireNonNullElse(
            folder.toFile().listFiles((parent, name) -> name.endsWith(EXTENSION)), new File[0]);
    return Stream.of(files)
        .map(file -> new Example(file.toPath()))
        .sorted(Comparator.comparing(Example::name))
        .toList();
  }

  /**
   * The file that a command's argument stands for. A bare name that is no file means NAME.conf in
   * the current folder, or else the example of that name; {@code err} is told which.
   */
  static Path resolve(Path argument, PrintWriter err) {
    String name = argument.toString();
    // A folder of that name is most likely the example's own results.
    if (!name.matches("[\\w-]+") || (Files.exists(argument) && !Files.isDirectory(argument))) {
      return argument;
    }
    Path own = Path.of(name + EXTENSION);
    Path file = Files.isRegularFile(own) ? own : named(name).file;
    err.println("Using " + file);
    return file;
  }

  private static Example named(String name) {
    List<Example> all =
        Installation.find().stream()
            .flatMap(place -> Stream.of(place.scenarios(), place.studies()))
            .flatMap(folder -> in(folder).stream())
            .toList();
    return all.stream()
        .filter(example -> example.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    name
                        + " is neither a file nor an example"
                        + (all.isEmpty()
                            ? "."
                            : "; the nearest example is "
                                + Spelling.nearest(name, all.stream().map(Example::name).toList())
                                + ". See 'grantfree examples'.")));
  }

  String name() {
    return FilenameUtils.getBaseName(file.toString());
  }

  /** The first sentence of the comment that the file opens with. */
  String description() {
    String comment =
        TextFiles.read(file)
            .lines()
            .takeWhile(line -> line.matches("# *\\S.*"))
            .map(line -> line.substring(1).strip())
            .collect(Collectors.joining(" "));
    return comment.split("(?<=[.?]) ", 2)[0];
  }
}

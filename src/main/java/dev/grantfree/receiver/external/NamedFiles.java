package dev.grantfree.receiver.external;

import dev.grantfree.io.FileErrors;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/**
 * Finds the files that a script or its options name. This is all that is known of the files that
 * MATLAB, Octave or a compiled library reads, as only Python's own reading can be watched.
 */
final class NamedFiles {
  private static final Pattern TEXT = Pattern.compile("(?=(['\"])([^'\"\\n]{1,250})\\1)");

  /** What a line writes is no input, and would seem to be edited during each trial. */
  private static final Pattern WRITES =
      Pattern.compile(
          "\\b(save\\w*|diary|\\w*write\\w*|to_csv)\\s*\\(|open\\s*\\(.*['\"][wa][bt+]*['\"]");

  /** A gap in a name, as in w%d.mat or w{n}.pt, or before an extension that stands alone. */
  private static final Pattern GAP = Pattern.compile("%[\\d.]*[a-z]|\\{[^}]*}|^(?=\\.\\w+$)");

  private static final Pattern BARE_LOAD = Pattern.compile("^\\s*load\\s+([\\w./-]+)");

  private final String extension;
  private final Set<File> folders = new LinkedHashSet<>();
  private final Set<String> words = new HashSet<>();
  private final Set<String> texts = new HashSet<>();
  private final Set<Path> found = new LinkedHashSet<>();

  private NamedFiles(Path folder, String extension) {
    this.extension = extension;
    folders.add(folder.toFile());
  }

  /**
   * The script, the code that it names, and the data files that any of these or an option names.
   */
  static Set<Path> of(Script script, Collection<String> options) {
    NamedFiles files = new NamedFiles(script.folder(), script.isPython() ? ".py" : ".m");
    files.add(script.file().toFile());
    return files.search(options);
  }

  /** The files that options name, as seen from {@code folder}. */
  static Set<Path> of(Path folder, Collection<String> options) {
    return new NamedFiles(folder, ".class").search(options);
  }

  private Set<Path> search(Collection<String> options) {
    texts.addAll(options);
    // Each file and folder that is found may lead to more.
    for (int known = -1; known < found.size() + folders.size(); ) {
      known = found.size() + folders.size();
      for (File folder : List.copyOf(folders)) {
        List.copyOf(words).forEach(word -> addCode(folder, word));
        List.copyOf(texts).forEach(text -> addNamed(folder, text));
      }
    }
    return found;
  }

  private void addCode(File folder, String word) {
    add(new File(folder, word + extension));
    if (extension.equals(".m")) {
      add(new File(folder, "private/" + word + extension));
      addFolder(new File(folder, "+" + word));
      addFolder(new File(folder, "@" + word));
    } else if (new File(folder, word + "/__init__.py").isFile()) {
      add(new File(folder, word + "/__init__.py"));
      addFolder(new File(folder, word));
    }
  }

  private void addNamed(File folder, String text) {
    File file = new File(text).isAbsolute() ? new File(text) : new File(folder, text);
    add(file);
    if (extension.equals(".m")) {
      add(new File(file + ".mat"));
    }
    // A name of only dots and slashes would lead up to the root, a step in each round.
    if (folder.equals(folders.iterator().next()) || !text.contains("..")) {
      addFolder(file);
    }
    String pattern = GAP.matcher(new File(text).getName()).replaceAll("*");
    File parent = file.getParentFile();
    if (parent != null && pattern.contains("*") && pattern.matches(".*\\.\\w+")) {
      File[] fitting = parent.listFiles((any, name) -> FilenameUtils.wildcardMatch(name, pattern));
      Stream.of(Objects.requireNonNullElse(fitting, new File[0])).forEach(this::add);
    }
  }

  private void addFolder(File folder) {
    if (folder.isDirectory() && isUsers(folder)) {
      try {
        folders.add(folder.getCanonicalFile());
      } catch (IOException e) {
        throw FileErrors.reading(folder.toPath(), e);
      }
    }
  }

  private void add(File file) {
    if (file.isFile()
        && isUsers(file)
        && found.add(file.toPath().normalize())
        && file.getName().endsWith(extension)) {
      try {
        Files.readAllLines(file.toPath(), StandardCharsets.ISO_8859_1).forEach(this::readLine);
      } catch (IOException e) {
        throw FileErrors.reading(file.toPath(), e);
      }
    }
  }

  private void readLine(String bytes) {
    String line = new String(bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    Script.WORD.matcher(line).results().forEach(word -> words.add(word.group()));
    if (!WRITES.matcher(line).find()) {
      TEXT.matcher(line).results().forEach(text -> texts.add(text.group(2)));
      BARE_LOAD.matcher(line).results().forEach(name -> texts.add(name.group(1)));
    }
  }

  /** The system's own folders hold no input, and some of their files never end. */
  private static boolean isUsers(File file) {
    Path path = file.toPath().normalize();
    return path.getParent() != null
        && Stream.of("/proc", "/sys", "/dev").noneMatch(path::startsWith);
  }
}

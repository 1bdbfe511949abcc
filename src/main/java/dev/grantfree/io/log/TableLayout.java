package dev.grantfree.io.log;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How a table is laid out, judged from its first lines.
 *
 * @param header empty if there is none
 * @param lastHeadLine the last line of the title, header and units above the data
 */
record TableLayout(
    Separator separator, List<String> header, List<String> names, long lastHeadLine) {
  private static final int ROWS_JUDGED = 200;
  private static final int CELLS_JUDGED = 500;
  private static final Pattern COMMA_BETWEEN_CELLS = Pattern.compile("(?<!\\d),|,(?!\\d)");
  private static final Pattern DECIMAL_COMMA_THEN_SPACE = Pattern.compile("\\d,\\d+ +\\S");
  private static final Pattern UNIT = Pattern.compile("[\\[(]?(s|ms|us|μs|ns)[\\])]?");

  private record Line(List<String> cells, long number) {
    boolean isData() {
      return cells.size() > 1
          && cells.stream().anyMatch(cell -> TimeShape.of(cell) != TimeShape.TEXT);
    }

    long knownNames() {
      return cells.stream()
          .limit(CELLS_JUDGED)
          .filter(cell -> FieldNames.isTime(cell) || FieldNames.isDevice(cell))
          .count();
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  static TableLayout of(String head) throws IOException {
    Map<Separator, List<Line>> readings = new EnumMap<>(Separator.class);
    for (Separator separator : Separator.values()) {
      readings.put(separator, lines(head, separator));
    }
    if (!COMMA_BETWEEN_CELLS.matcher(head).find()
        && DECIMAL_COMMA_THEN_SPACE.matcher(head).find()) {
      readings.remove(Separator.COMMA);
    }
    long most = readings.values().stream().mapToLong(TableLayout::evidence).max().orElse(0);
    Map.Entry<Separator, List<Line>> chosen =
        readings.entrySet().stream()
            .filter(reading -> 2 * evidence(reading.getValue()) >= most)
            .findFirst()
            .orElseThrow();
    return of(chosen.getKey(), chosen.getValue());
  }

  void read(Path file, Reader text, RowSink sink) throws IOException {
    separator.split(
        file,
        text,
        (cells, line) -> {
          if (line <= lastHeadLine || isRemark(cells) || cells.equals(header)) {
            return;
          }
          if (separator != Separator.SPACES && !header.isEmpty() && cells.size() > names.size()) {
            sink.skip("it has more cells than the header", file + ", line " + line);
            return;
          }
          List<String> values =
              separator == Separator.SPACES && cells.size() > names.size()
                  ? joinDateAndClock(cells)
                  : cells;
          sink.accept(new Row(file, line, names, values, separator == Separator.SEMICOLON));
        });
  }

  private static boolean isRemark(List<String> cells) {
    String first = cells.get(0);
    return first.equals("#") || first.startsWith("# ") || first.startsWith("```");
  }

  private static TableLayout of(Separator separator, List<Line> lines) {
    List<Line> data = lines.stream().filter(Line::isData).toList();
    int width =
        data.stream()
            .mapToInt(line -> line.cells().size())
            .sorted()
            .skip(data.size() / 2)
            .findFirst()
            .orElse(0);
    Optional<Line> header = header(lines, data, width);
    if (header.isEmpty()) {
      int widest = lines.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
      return new TableLayout(separator, List.of(), uniqueNames(Collections.nCopies(widest, "")), 0);
    }
    List<String> names = new ArrayList<>(header.get().cells());
    names.set(0, names.get(0).replaceFirst("^[#%]+\\s*", ""));
    if (separator == Separator.SPACES) {
      names = spacedNames(names);
    }
    if (names.size() == width - 1 && isNumbered(data)) {
      names.add(0, "");
    }
    long lastHeadLine = header.get().number();
    int below = lines.indexOf(header.get()) + 1;
    if (below < lines.size() && addUnits(names, lines.get(below))) {
      lastHeadLine = lines.get(below).number();
    }
    return new TableLayout(separator, header.get().cells(), uniqueNames(names), lastHeadLine);
  }

  /** Export details above a header can look like data, so a row of known names may come later. */
  private static Optional<Line> header(List<Line> lines, List<Line> data, int width) {
    long firstData =
        data.stream()
            .filter(line -> line.cells().size() >= width)
            .mapToLong(Line::number)
            .findFirst()
            .orElse(Long.MAX_VALUE);
    return lines.stream()
        .filter(line -> !line.isData() && line.filled() > 1)
        .filter(
            line ->
                line.knownNames() > 1 || (line.number() < firstData && line.filled() >= width - 2))
        .min(
            Comparator.<Line, Boolean>comparing(line -> line.knownNames() == 0)
                .thenComparingLong(line -> Math.abs(line.filled() - width))
                .thenComparingLong(line -> -line.knownNames()));
  }

  /** Where spaces separate, a leading # is no name, and a unit belongs to the name before it. */
  private static List<String> spacedNames(List<String> words) {
    List<String> names = new ArrayList<>();
    for (String word : words) {
      if (!names.isEmpty() && (word.startsWith("(") || word.startsWith("["))) {
        names.add(names.remove(names.size() - 1) + " " + word);
      } else if (!word.isEmpty()) {
        names.add(word);
      }
    }
    return names;
  }

  /** R writes row numbers, and no name above them. */
  private static boolean isNumbered(List<Line> data) {
    return IntStream.range(0, data.size())
        .allMatch(i -> data.get(i).cells().get(0).equals(Integer.toString(i + 1)));
  }

  private static boolean addUnits(List<String> names, Line below) {
    boolean found = false;
    for (int i = 0; i < Math.min(names.size(), below.cells().size()) && !below.isData(); i++) {
      Matcher unit = UNIT.matcher(below.cells().get(i));
      if (unit.matches()) {
        names.set(i, names.get(i) + " (" + unit.group(1) + ")");
        found = true;
      }
    }
    return found;
  }

  /** A column with no name, or with another's, goes by its number. */
  private static List<String> uniqueNames(List<String> names) {
    Set<String> seen = new HashSet<>(Set.of(""));
    return IntStream.range(0, names.size())
        .mapToObj(i -> seen.add(names.get(i)) ? names.get(i) : Integer.toString(i + 1))
        .toList();
  }

  /** For a header that has one name for "2024-03-01 10:00:00". */
  private static List<String> joinDateAndClock(List<String> words) {
    List<String> cells = new ArrayList<>(words);
    for (int i = 0; i + 1 < cells.size(); i++) {
      if (TimeShape.of(cells.get(i)) == TimeShape.DATE
          && TimeShape.of(cells.get(i + 1)) == TimeShape.CLOCK) {
        cells.set(i, cells.get(i) + " " + cells.remove(i + 1));
      }
    }
    return cells;
  }

  /**
   * A header of known names counts too, so that a table with unreadable times gets a fitting error.
   */
  private static long evidence(List<Line> lines) {
    boolean named = lines.stream().limit(20).anyMatch(line -> line.knownNames() > 1);
    return lines.stream().filter(line -> line.isData() || (named && line.filled() > 1)).count();
  }

  /** Line by line, so that one stray quote or a cut-off field hides no other row. */
  private static List<Line> lines(String head, Separator separator) throws IOException {
    List<Line> lines = new ArrayList<>();
    List<String> texts = head.lines().toList();
    for (int i = 0; i < texts.size() && lines.size() < ROWS_JUDGED; i++) {
      long number = i + 1L;
      separator.splitLine(texts.get(i)).ifPresent(cells -> lines.add(new Line(cells, number)));
    }
    return lines;
  }
}

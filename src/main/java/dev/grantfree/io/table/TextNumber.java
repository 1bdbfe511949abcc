package dev.grantfree.io.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A real or complex number as NumPy, MATLAB, Octave, Julia, R, Fortran or a spreadsheet spells it.
 */
public record TextNumber(double real, double imaginary, boolean complex, DecimalMark mark) {
  /** The decimal mark that the spelling shows. */
  public enum DecimalMark {
    NONE,
    POINT,
    COMMA
  }

  private static final int MAX_LENGTH = 400;
  private static final String SIZE =
      "(?:(?:\\d++\\.?\\d*+|\\.\\d++)(?:[ed][+-]?\\d++)?|nan|inf(?:inity)?)";
  private static final Pattern REAL = Pattern.compile("[+-]?" + SIZE);
  private static final Pattern COMPLEX =
      Pattern.compile(
          "(?:([+-]?" + SIZE + ") *(?=[+-]))?(\\+-|[+-]|) *(" + SIZE + ")?\\*?(?:im|i|j)");
  private static final Pattern PAIR =
      Pattern.compile("\\( *([+-]?" + SIZE + ") *, *([+-]?" + SIZE + ") *\\)");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}(?:,\\d\\d(?=,))*+([,.'’ ])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d+)?");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:\\d++(?:,\\d++|\\.\\d*+)?|\\.\\d++)(?:[eEdD][+-]?\\d\\d?)?");
  private static final Pattern COMMA_EITHER_WAY = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  public static boolean isNumber(String cell) {
    return parse(cell) != null;
  }

  /** Whether the comma may mark decimals or thousands, as in 1,234. */
  public static boolean hasDoubtfulComma(String cell) {
    return cell.indexOf(',') > 0 && COMMA_EITHER_WAY.matcher(cell).matches();
  }

  /** A real number with all its digits. {@code decimalComma} settles a doubtful comma. */
  public static Optional<BigDecimal> exact(String cell, boolean decimalComma) {
    if (cell.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String text = cell;
    if (!DECIMAL.matcher(cell).matches() || (!decimalComma && hasDoubtfulComma(cell))) {
      Matcher grouped = GROUPED.matcher(cell);
      if (!grouped.matches()) {
        return Optional.empty();
      }
      text = cell.replace(grouped.group(1), "");
    }
    return Optional.of(new BigDecimal(text.replace(',', '.').replace('d', 'e').replace('D', 'e')));
  }

  /** Null if the text is no number. Words for a missing value, such as NA, are NaN. */
  public static @Nullable TextNumber parse(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return null;
    }
    if (isPlain(cell)) {
      try {
        return new TextNumber(NumberInput.parseDouble(cell, true), 0, false, markOf(cell));
      } catch (NumberFormatException suchAsADate) {
        // Or points group its thousands.
        return exact(cell, true)
            .map(n -> new TextNumber(n.doubleValue(), 0, false, DecimalMark.COMMA))
            .orElse(null);
      }
    }
    String text = cell.toLowerCase(Locale.ROOT).replace('–', '-');
    if (REAL.matcher(text).matches()) {
      return new TextNumber(value(text), 0, false, markOf(text));
    }
    Matcher pair = PAIR.matcher(text);
    if (pair.matches()) {
      return new TextNumber(value(pair.group(1)), value(pair.group(2)), true, DecimalMark.NONE);
    }
    if (Cells.isMissing(text)) {
      return new TextNumber(Double.NaN, 0, false, DecimalMark.NONE);
    }
    TextNumber plain = parseUngrouped(text);
    Matcher grouped = GROUPED.matcher(text);
    return plain == null && grouped.matches()
        ? parseUngrouped(text.replace(grouped.group(1), ""))
        : plain;
  }

  private static @Nullable TextNumber parseUngrouped(String spelling) {
    DecimalMark mark = markOf(spelling);
    if (mark == DecimalMark.COMMA
        && (spelling.contains(".") || spelling.endsWith(",") || spelling.startsWith(","))) {
      return null;
    }
    String text = spelling.replace(',', '.');
    if (REAL.matcher(text).matches()) {
      return new TextNumber(value(text), 0, false, mark);
    }
    boolean bracketed = text.startsWith("(") && text.endsWith(")");
    Matcher parts = COMPLEX.matcher(bracketed ? text.substring(1, text.length() - 1) : text);
    // A lone "i" or "j" is more likely the name of a column.
    if (!parts.matches() || (parts.group(2).isEmpty() && parts.group(3) == null)) {
      return null;
    }
    double size = parts.group(3) == null ? 1 : value(parts.group(3));
    double real = parts.group(1) == null ? 0 : value(parts.group(1));
    return new TextNumber(real, parts.group(2).endsWith("-") ? -size : size, true, mark);
  }

  /** Nearly every cell is, and patterns would take most of a large file's time. */
  private static boolean isPlain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char next = cell.charAt(i);
      if ((next < '0' || next > '9') && next != '.' && "-+eE".indexOf(next) < 0) {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  private static DecimalMark markOf(String text) {
    if (text.indexOf(',') >= 0) {
      return DecimalMark.COMMA;
    }
    return text.indexOf('.') >= 0 ? DecimalMark.POINT : DecimalMark.NONE;
  }

  private static double value(String text) {
    if (text.contains("inf")) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return text.endsWith("nan") ? Double.NaN : Double.parseDouble(text.replace('d', 'e'));
  }
}

package dev.grantfree.io.table;

import java.text.Normalizer;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** The text of a table's cells, and of other fields that users write. */
public final class Cells {
  private static final Pattern INVISIBLE = Pattern.compile("\\e\\[[\\d;]*m|[\\x00\\u200b-\\u200f]");
  private static final Pattern SUPERSCRIPT_OR_FRACTION = Pattern.compile("\\p{No}");
  private static final Pattern MISSING =
      Pattern.compile("(?i)nan?|#?n/a|null|none|#[a-z/0]+[!?]|##+");

  private Cells() {}

  /** Without outer spaces and invisible marks, and with one spelling for each letter and digit. */
  public static String clean(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        String visible = INVISIBLE.matcher(text).replaceAll("").replace('−', '-');
        // Normalising would turn 10² into 102.
        return SUPERSCRIPT_OR_FRACTION.matcher(visible).find()
            ? visible.strip()
            : Normalizer.normalize(visible, Normalizer.Form.NFKC).strip();
      }
    }
    return text.strip();
  }

  /** Whether this is a program's word for no value, such as NA, or a spreadsheet's error. */
  public static boolean isMissing(String cell) {
    return !cell.isEmpty() && "nN#".indexOf(cell.charAt(0)) >= 0 && MISSING.matcher(cell).matches();
  }

  /** A value or name as a message shows it: short, quoted, and harmless to a terminal. */
  public static String quote(String text) {
    return '"' + StringUtils.abbreviate(text, 60).replaceAll("\\p{Cc}", " ") + '"';
  }
}

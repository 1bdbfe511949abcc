package dev.grantfree.cli;

import dev.grantfree.io.matrix.NumericArray;
import java.io.PrintWriter;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;

/** Prints terms, each with an explanation that wraps beside it. */
final class Listing {
  private static final int WIDTH = 100;

  private Listing() {}

  /** The explanation starts at {@code column}, on the next line if the term reaches that far. */
  static void print(PrintWriter out, String term, int column, String explanation) {
    String indent = System.lineSeparator() + " ".repeat(column);
    String start = term.length() + 2 > column ? term + indent : StringUtils.rightPad(term, column);
    out.println(
        (start + WordUtils.wrap(explanation, WIDTH - column, indent, false)).stripTrailing());
  }

  /** Such as "250 x 500, real". */
  static String array(int[] shape, boolean complex) {
    return NumericArray.describe(shape) + (complex ? ", complex" : ", real");
  }

  /** One line of a command's results, which never wraps. */
  static void result(PrintWriter out, String name, String value) {
    out.printf("%-18s%s%n", name, value);
  }
}

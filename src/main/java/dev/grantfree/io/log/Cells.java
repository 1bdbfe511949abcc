package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Tidies the text of a field. */
final class Cells {
  private static final int MAX_DEVICE_NAME = 256;
  private static final Pattern INVISIBLE = Pattern.compile("\\e\\[[\\d;]*m|[\\x00\\u200b-\\u200f]");
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("\\d+[.,]0");
  private static final Pattern EXPONENT = Pattern.compile("\\d([.,]\\d{1,20})?[eE]\\+\\d\\d?");
  private static final Pattern HARDWARE_ADDRESS =
      Pattern.compile("(\\p{XDigit}{2}[:-]?){5,7}\\p{XDigit}{2}");

  private Cells() {}

  /** Without outer spaces and invisible marks, and with one spelling for each letter and digit. */
  static String clean(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        String visible = INVISIBLE.matcher(text).replaceAll("");
        return Normalizer.normalize(visible, Normalizer.Form.NFKC).replace('−', '-').strip();
      }
    }
    return text.strip();
  }

  /** One name for the spellings that tools give a device: 12 and 12.0, or an EUI in either case. */
  static String deviceName(String text, Row row) {
    if (text.length() > MAX_DEVICE_NAME) {
      throw new BadInputException(
          row.place()
              + ": the device's name is longer than "
              + MAX_DEVICE_NAME
              + " characters, the limit");
    }
    if (WHOLE_WITH_POINT.matcher(text).matches()) {
      return text.substring(0, text.length() - 2);
    }
    if (EXPONENT.matcher(text).matches()) {
      BigDecimal number = new BigDecimal(text.replace(',', '.'));
      if (number.scale() < -4) {
        throw new BadInputException(
            row.place()
                + ": the device \""
                + text
                + "\" was rounded by a spreadsheet, so devices cannot be told apart; export that column as text");
      }
      return number.stripTrailingZeros().toPlainString();
    }
    return HARDWARE_ADDRESS.matcher(text).matches()
        ? StringUtils.replaceChars(text, ":-", "").toUpperCase(Locale.ROOT)
        : text;
  }

  /** A value or name as a message shows it: short, quoted, and harmless to a terminal. */
  static String quote(String text) {
    return '"' + StringUtils.abbreviate(text, 60).replaceAll("\\p{Cc}", " ") + '"';
  }
}

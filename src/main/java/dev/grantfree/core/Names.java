package dev.grantfree.core;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The spelling of enum constants in users' files: {@code ROW_BLOCKS} is {@code row-blocks}. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return normalised(constant.name());
  }

  /** A word in that spelling, so that users may type {@code Row_Blocks} too. */
  public static String normalised(String word) {
    return word.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> List<String> all(Class<E> type) {
    return Arrays.stream(type.getEnumConstants()).map(Names::of).toList();
  }

  public static <E extends Enum<E>> Optional<E> parse(Class<E> type, String name) {
    return Arrays.stream(type.getEnumConstants()).filter(c -> of(c).equals(name)).findFirst();
  }
}

package dev.grantfree.view.html;

import java.util.List;

/** Okabe and Ito's colours, which stay apart under the common forms of colour blindness. */
public final class Palette {
  private static final List<Integer> COLOURS =
      List.of(0x0072b2, 0xd55e00, 0x009e73, 0xe69f00, 0xcc79a7, 0x56b4e9, 0x000000);

  private Palette() {}

  /** How many series get a colour of their own; later ones need another dash or marker. */
  public static int size() {
    return COLOURS.size();
  }

  /** The colour of a chart's series, as 0xRRGGBB. */
  public static int rgb(int series) {
    return COLOURS.get(series % COLOURS.size());
  }
}

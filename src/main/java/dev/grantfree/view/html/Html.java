package dev.grantfree.view.html;

import static java.util.stream.Collectors.joining;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;

/**
 * A piece of a page. Users' text gets in only through {@link #text}, so it stays text.
 *
 * @param markup HTML that the program itself wrote
 */
public record Html(String markup) {
  public static Html text(String text) {
    return new Html(escape(text));
  }

  /**
   * An element around {@code children}.
   *
   * @param selector the tag and its classes, as in CSS: {@code "p"}, {@code "span.badge.good"}
   */
  public static Html element(String selector, Html... children) {
    List<String> parts = List.of(selector.split("\\.", -1));
    String classes = String.join(" ", parts.subList(1, parts.size()));
    String tag = parts.get(0);
    String opening = classes.isEmpty() ? tag : tag + " class=\"" + escape(classes) + "\"";
    return new Html("<" + opening + ">" + join(List.of(children)).markup + "</" + tag + ">");
  }

  public static Html element(String selector, String text) {
    return element(selector, text(text));
  }

  /** A picture held in the page itself; {@code type} is a media type such as image/svg+xml. */
  public static Html image(String type, byte[] content, String description) {
    return new Html(
        "<img src=\"" + dataAddress(type, content) + "\" alt=\"" + escape(description) + "\">");
  }

  public static Html join(List<Html> pieces) {
    return new Html(pieces.stream().map(Html::markup).collect(joining()));
  }

  /** Makes {@code text} safe between tags and in quoted attributes, in HTML and in SVG. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  public static String dataAddress(String type, String content) {
    return dataAddress(type, content.getBytes(StandardCharsets.UTF_8));
  }

  private static String dataAddress(String type, byte[] content) {
    return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(content);
  }
}

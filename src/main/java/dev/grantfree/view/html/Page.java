package dev.grantfree.view.html;

import java.util.ArrayList;
import java.util.List;

/**
 * One HTML file that needs no other file and no network.
 *
 * <p>Its style sheet knows {@code section.card}, {@code div.columns} (cards side by side), {@code
 * div.figures}, {@code p.note} and {@code span.badge} with {@code .good}, {@code .warn} or {@code
 * .bad}.
 */
public final class Page {
  private static final String TEMPLATE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <link rel="icon" href="%s">
      <title>%s · grantfree</title>
      %s
      </head>
      <body>
      <header><span class="brand">grantfree</span><h1>%2$s</h1><p class="note">%s</p></header>
      <main>
      %s
      </main>
      </body>
      </html>
      """;

  private final String title;
  private final String subtitle;
  private final List<Html> head = new ArrayList<>();
  private final List<Html> body = new ArrayList<>();

  public Page(String title, String subtitle) {
    this.title = title;
    this.subtitle = subtitle;
    style("page.css");
    // Not a module, after which Firefox would refuse a page's import map.
    script("id=\"tables\"", Resources.text("tables.js"));
  }

  /** A titled white panel. */
  public static Html card(String heading, Html... content) {
    return Html.element("section.card", Html.element("h2", heading), Html.join(List.of(content)));
  }

  public Page add(Html content) {
    body.add(content);
    return this;
  }

  public Page section(String heading, Html... content) {
    return add(card(heading, content));
  }

  public String render() {
    return TEMPLATE.formatted(
        Html.dataAddress("image/svg+xml", Resources.text("icon.svg")),
        Html.escape(title),
        Html.join(head).markup(),
        Html.escape(subtitle),
        Html.join(body).markup());
  }

  /** Adds the markup in a resource, whose name is relative to this package or starts with "/". */
  public Page include(String resource) {
    return add(new Html(Resources.text(resource)));
  }

  /** Adds the style sheet in a resource, named as for {@link #include}. */
  public Page style(String resource) {
    head.add(Html.element("style", new Html(Resources.text(resource))));
    return this;
  }

  public Page script(String attributes, String source) {
    head.add(new Html("<script " + attributes + ">" + source + "</script>\n"));
    return this;
  }
}

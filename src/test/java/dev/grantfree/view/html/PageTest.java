package dev.grantfree.view.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PageTest {
  private static final String MARKUP = "<script>alert('a & \"b\"')</script> 100%s";

  @Test
  void usersTextStaysTextEverywhereOnAPage() {
    String page =
        new Page(MARKUP, MARKUP)
            .section(MARKUP, new Table(MARKUP).row(MARKUP).html())
            .add(Html.image("image/png", new byte[] {1}, MARKUP))
            .render();

    assertThat(page)
        .doesNotContain("<script>")
        .contains("<h1>&lt;script&gt;alert(&#39;a &amp; &quot;b&quot;&#39;)&lt;/script&gt; 100%s");
  }

  @Test
  void onlyColumnsOfFiguresAreSetFlushRight() {
    Html table = new Table("Name", "NMSE").row("amp", "−46.2 dB").row("3gpp burst", "–").html();

    assertThat(table.markup())
        .contains("<td>amp</td><td class=\"figure\">−46.2 dB</td>")
        .contains("<th>Name</th><th class=\"figure\">NMSE</th>");
  }

  @Test
  void numbersLineUpAtTheirDecimalPoints() {
    assertThat(Decimals.padded(List.of("-46.1", "0.0123", "< 0.003", "128")))
        .containsExactly("-46.1", "  0.0123", "< 0.003", "128");
    assertThat(Decimals.aligned(List.of("0.25", "< 1")))
        .extracting(Html::markup)
        .allMatch(cell -> cell.contains("width:3ch"))
        .anyMatch(cell -> cell.contains("&lt; 1<span"));
  }
}

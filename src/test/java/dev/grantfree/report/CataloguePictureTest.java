package dev.grantfree.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.grantfree.metrics.CatalogueEntry;
import dev.grantfree.metrics.Choice;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CataloguePictureTest {
  @Test
  void aConfigurationWithNoExactLayerIsShownAsSketched() {
    List<CatalogueEntry> catalogue =
        List.of(
            new CatalogueEntry(new Choice(0, "count", 64, 8), -10, 1),
            new CatalogueEntry(new Choice(2, "gaussian", 256, 8), -30, 2),
            new CatalogueEntry(new Choice(1, "none", 0, 8), -40, 3));

    assertThat(CataloguePicture.dots(catalogue, Optional.empty()))
        .extracting(CataloguePicture.Dot::label, CataloguePicture.Dot::sketched)
        .containsExactly(
            tuple("l=64 count T=8", true),
            tuple("P=2 l=256 gaussian T=8", true),
            tuple("P=1 T=8", false));
  }
}

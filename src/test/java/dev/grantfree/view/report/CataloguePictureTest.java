package dev.grantfree.view.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.kernel.SketchKind;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CataloguePictureTest {
  @Test
  void aConfigurationWithNoExactLayerIsShownAsSketched() {
    List<Rating> catalogue =
        List.of(
            new Rating(Configuration.learned(new Schedule(0, SketchKind.COUNT, 64, 8), 0), -10, 1),
            new Rating(
                Configuration.learned(new Schedule(2, SketchKind.GAUSSIAN, 256, 8), 0), -30, 2),
            new Rating(Configuration.learned(Schedule.exact(8), 0), -40, 3));

    assertThat(CataloguePicture.dots(catalogue, Optional.empty()))
        .extracting(CataloguePicture.Dot::label, CataloguePicture.Dot::sketched)
        .containsExactly(
            tuple("l=64 count T=8", true),
            tuple("P=2 l=256 gaussian T=8", true),
            tuple("P=1 T=8", false));
  }
}

package dev.grantfree.view.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Schedule;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CataloguePictureTest {
  @Test
  void aConfigurationWithNoExactLayerIsShownAsSketched() {
    List<Rating> catalogue =
        List.of(
            rating(
                IstaConfiguration.learned(new Schedule(0, SketchKind.COUNT, 64, 8), 0).choice(),
                -10,
                1),
            rating(
                IstaConfiguration.learned(new Schedule(2, SketchKind.GAUSSIAN, 256, 8), 0).choice(),
                -30,
                2),
            rating(IstaConfiguration.learned(Schedule.exact(8), 0).choice(), -40, 3));

    assertThat(CataloguePicture.dots(catalogue, Optional.empty()))
        .extracting(CataloguePicture.Dot::label, CataloguePicture.Dot::sketched)
        .containsExactly(
            tuple("l=64 count T=8", true),
            tuple("P=2 l=256 gaussian T=8", true),
            tuple("P=1 T=8", false));
  }

  @Test
  void aDotIsTaggedWithWhatSetsItApart() {
    Rating exact = rating(IstaConfiguration.learned(Schedule.exact(3), 0).choice(), -20, 1);
    Rating deeper = rating(IstaConfiguration.learned(Schedule.exact(8), 0).choice(), -40, 2);
    Rating sketched =
        rating(
            IstaConfiguration.learned(new Schedule(2, SketchKind.GAUSSIAN, 256, 8), 0).choice(),
            -30,
            3);

    assertThat(CataloguePicture.dots(List.of(exact, deeper), Optional.empty()))
        .extracting(CataloguePicture.Dot::tag)
        .containsExactly("T=3", "T=8");
    assertThat(CataloguePicture.dots(List.of(exact, sketched), Optional.empty()))
        .extracting(CataloguePicture.Dot::tag)
        .containsExactly("P=1 T=3", "P=2 l=256 T=8");
  }

  @Test
  void theChartShowsNmseOnlyWhereMissesTie() {
    Choice choice = IstaConfiguration.learned(Schedule.exact(8), 0).choice();
    Rating best = rating(choice, -40, 2);

    assertThat(CataloguePicture.ranksByNmse(List.of(best, rating(choice, -30, 1)))).isTrue();
    assertThat(CataloguePicture.ranksByNmse(List.of(best, new Rating(choice, -30, 0.2, true, 1))))
        .isFalse();
    assertThat(CataloguePicture.ranksByNmse(List.of(best, rating(choice, Double.NaN, 1))))
        .isFalse();
  }

  private static Rating rating(Choice choice, double nmseDb, long nanos) {
    return new Rating(choice, nmseDb, 0.01, false, nanos);
  }
}

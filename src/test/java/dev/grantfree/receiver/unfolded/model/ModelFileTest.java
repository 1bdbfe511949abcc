package dev.grantfree.receiver.unfolded.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.testing.TestCell;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
  private static final String BY_HAND =
      """
      { "format": 1, "period": 2, "sketch": "gaussian", "sketch_size": 16,
        "threshold": "fixed", "refit": false, "eta": [0.002, 0.0006], "lambda": [0.5, 0.2] }
      """;
  private static final Conditions CONDITIONS = new Conditions(0.05, 1, 0.01);
  private static final ReceiverBelief BELIEF = belief(pilots(32, 1));

  @Test
  void theHandWrittenMinimumRunsOnAnyMatrixWithEnoughRows() {
    ModelFile file =
        ModelFile.parse("// mine\n" + BY_HAND.replace("}", ", \"note\": 1, }"), "m.json");
    Schedule schedule = new Schedule(2, SketchKind.GAUSSIAN, 16, 2);
    assertThat(file.modelFor(BELIEF))
        .isEqualTo(
            new Model(
                schedule,
                ThresholdRule.FIXED,
                0,
                new double[] {0.002, 0.0006},
                new double[] {0.5, 0.2}));
    assertThatThrownBy(() -> file.modelFor(belief(pilots(8, 1))))
        .hasMessageContaining("only 8 rows");
  }

  @Property(edgeCases = EdgeCasesMode.NONE, seed = "1")
  void aModelReadsBackExactly(
      @ForAll @IntRange(max = 5) int period,
      @ForAll SketchKind sketch,
      @ForAll ThresholdRule rule,
      @ForAll @IntRange(max = 9) int refitRounds,
      @ForAll long seed) {
    Rng rng = Rng.of(seed, "parameters");
    double[] eta = DoubleStream.generate(rng::nextGaussian).limit(7).toArray();
    double[] lambda = DoubleStream.generate(rng::nextDouble).limit(7).toArray();
    boolean posterior = rule == ThresholdRule.POSTERIOR;
    SketchKind kind = posterior ? SketchKind.SHORTLIST : sketch;
    Schedule schedule =
        new Schedule(Math.max(period, kind == SketchKind.SHORTLIST ? 1 : 0), kind, 9, 7);
    Model model =
        posterior
            ? new Model(
                schedule,
                rule,
                refitRounds,
                lambda,
                lambda,
                new PosteriorConstants(seed % 2 == 0, lambda, eta),
                seed % 3 == 0)
            : new Model(schedule, rule, refitRounds, eta, lambda);
    ModelFile file = ModelFile.of(model, BELIEF);
    assertThat(ModelFile.parse(file.toJson(), file.name())).isEqualTo(file);
  }

  @Property(edgeCases = EdgeCasesMode.NONE, seed = "2", tries = 300)
  void aSlipOfTheKeyboardNeverCrashes(@ForAll @IntRange(max = 150) int place, @ForAll char typed) {
    String json = new StringBuilder(BY_HAND).replace(place, place + 1, "" + typed).toString();
    Throwable failure = catchThrowable(() -> ModelFile.parse(json, "m.json"));
    if (failure != null) {
      assertThat(failure).isInstanceOf(BadInputException.class).hasMessageStartingWith("m.json");
    }
  }

  @Test
  void onlyAModelThatTheFirstReleaseCannotRunHasFormatTwo() {
    Schedule listed = new Schedule(2, SketchKind.SHORTLIST, 9, 3);

    assertThat(
            Stream.of(
                ModelFile.parse(BY_HAND, "").model(),
                StartingModels.forTraining(BELIEF, listed),
                StartingModels.posterior(Schedule.exact(2), true)))
        .map(model -> ModelFile.of(model, BELIEF).toJson().contains("\"format\" : 2"))
        .containsExactly(false, true, true);
  }

  @Test
  void aTrainedModelCarriesOverOnlyToPilotsOfItsKind() {
    ModelFile file = ModelFile.of(ModelFile.parse(BY_HAND, "").model(), BELIEF);
    assertThat(file.modelFor(belief(pilots(32, 2)))).isEqualTo(file.model());
    assertThatThrownBy(() -> file.modelFor(belief(pilots(40, 1))))
        .hasMessageContainingAll("real 32 x 64", "real 40 x 64");
    Matrix positive = pilots(32, 1);
    for (int i = 0; i < positive.data().length; i++) {
      positive.data()[i] = Math.abs(positive.data()[i]);
    }
    assertThatThrownBy(() -> file.modelFor(belief(positive))).hasMessageContaining("more alike");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1 | "format": 3   | needs a later grantfree
          "refit"     | "refitt"      | did you mean "refit"?
          "period": 2 | "period": 2.5 | "period" is 2.5, but must be a whole number
          "period"    | "eta"         | Duplicate field 'eta'
          "fixed"     | "posterior"   | "weight"
          "fixed"     | "soft"        | must be one of fixed, residual
          0.5, 0.2    | 0.5           | "lambda" has 1 values and "eta" 2
          0.0006      | NaN           | in place 2, not a finite number
          0.0006      | 0,0006        | line 2: not valid JSON
          """)
  void aMistakeIsNamed(String right, String wrong, String complaint) {
    assertThatThrownBy(() -> ModelFile.parse(BY_HAND.replace(right, wrong), "m.json"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("m.json", complaint);
  }

  private static Matrix pilots(int rows, long seed) {
    return Matrix.gaussian(rows, 64, false, 1, Rng.of(seed, "pilots"));
  }

  private static ReceiverBelief belief(Matrix pilots) {
    return new TestCell(TestCell.uplink(pilots, 1), CONDITIONS, 1).belief(KernelKind.DIRECT);
  }
}

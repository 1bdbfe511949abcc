package dev.grantfree.receiver.unfolded.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.GaussianFading;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.layers.Layers;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JointPassTest {
  private static final int DEVICES = 60;
  private static final int LAYERS = 6;
  private static final int SLOTS = 20;

  @ParameterizedTest
  @CsvSource({"false,1,2,GAUSSIAN", "false,3,0,COUNT", "true,1,3,ROW_BLOCKS", "true,2,2,GAUSSIAN"})
  void gradientsAgreeWithFiniteDifferences(
      boolean complex, int antennas, int period, SketchKind kind) {
    MiniBatch batch = batch(complex, antennas);
    Model model = model(new Schedule(period, kind, 12, LAYERS));
    double[] derivatives = gradients(List.of(model), batch).get(0).derivatives();

    for (int i = 0; i < 2 * LAYERS; i++) {
      double[] parameters = i % 2 == 0 ? model.eta() : model.lambda();
      double value = parameters[i / 2];
      double step = 0.003 * value;
      parameters[i / 2] = value + step;
      double above = meanSquaredError(model, batch);
      parameters[i / 2] = value - step;
      double below = meanSquaredError(model, batch);
      parameters[i / 2] = value;
      double expected = (above - below) / (2 * step);
      double kinksAndRounding = 0.02 * Math.abs(expected) + 1e-4 * above / value;
      assertThat(derivatives[i])
          .as("parameter %d", i)
          .isCloseTo(expected, within(kinksAndRounding));
    }
  }

  @ParameterizedTest
  @CsvSource({"false,1,2,GAUSSIAN", "false,3,0,COUNT", "true,1,3,ROW_BLOCKS", "true,2,2,GAUSSIAN"})
  void everyLayerGivesWhatTheSlotKernelGives(
      boolean complex, int antennas, int period, SketchKind kind) {
    MiniBatch batch = batch(complex, antennas);
    Model model = model(new Schedule(period, kind, 12, LAYERS));
    PilotOperators operators =
        PilotOperators.create(batch.pilots(), antennas, KernelKind.DIRECT, 1);
    if (kind != SketchKind.ROW_BLOCKS) {
      operators = operators.withSketchMatrix(batch.sketchMatrix(model.schedule(), 1));
    }
    double[] expected = new double[LAYERS];
    Matrix dense = Matrix.zeros(DEVICES, antennas, complex);
    new Layers(operators, batch.dimensions().planes(), model.schedule())
        .trace(
            model,
            batch.slots().stream().map(Transmission::observation).toList(),
            step -> {
              step.after().writeTo(dense);
              expected[step.layer()] +=
                  batch.slots().get(step.observation()).signal().squaredError(dense);
            });

    double[][] errors = JointPass.squaredErrors(List.of(model), batch)[0];

    for (int layer = 0; layer < LAYERS; layer++) {
      assertThat(Arrays.stream(errors[layer]).sum())
          .isCloseTo(expected[layer], withinPercentage(0.01));
    }
  }

  @Test
  void aModelGetsTheSameGradientInCompanyAsAlone() {
    MiniBatch batch = batch(false, 1);
    List<Model> models =
        List.of(
            model(Schedule.exact(LAYERS)),
            model(new Schedule(2, SketchKind.GAUSSIAN, 12, LAYERS)),
            model(new Schedule(3, SketchKind.GAUSSIAN, 12, LAYERS)),
            model(new Schedule(2, SketchKind.COUNT, 12, LAYERS)));

    List<JointPass.BatchGradient> together = gradients(models, batch);

    for (int i = 0; i < models.size(); i++) {
      double[] alone = gradients(List.of(models.get(i)), batch).get(0).derivatives();
      assertThat(together.get(i).derivatives()).containsExactly(alone, within(1e-4));
    }
  }

  private static List<JointPass.BatchGradient> gradients(List<Model> models, MiniBatch batch) {
    try (JointPass pass = new JointPass()) {
      return pass.gradients(models, batch);
    }
  }

  private static double meanSquaredError(Model model, MiniBatch batch) {
    return Arrays.stream(JointPass.squaredErrors(List.of(model), batch)[0][LAYERS - 1]).sum()
        / (SLOTS * DEVICES * batch.dimensions().antennas());
  }

  private static MiniBatch batch(boolean complex, int antennas) {
    float[] gains = new float[DEVICES];
    Arrays.fill(gains, 1);
    return new Ensemble(
            new Dimensions(ColumnLayout.onTime(DEVICES), 30, antennas, 1, complex),
            LargeScaleGains.of(gains),
            Propagation.of(new GaussianFading(complex), 1),
            new Conditions(0.1, 1, 0.01))
        .draw(SLOTS, 7);
  }

  private static Model model(Schedule schedule) {
    Rng rng = Rng.of(3, "parameters");
    Model model = Model.uniform(schedule, ThresholdRule.FIXED, 0, 0);
    Arrays.setAll(model.eta(), layer -> rng.nextDouble(0.002, 0.006));
    Arrays.setAll(model.lambda(), layer -> rng.nextDouble(0.02, 0.06));
    return model;
  }
}

package dev.grantfree.receiver.unfolded.layers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.PlainPsista;
import dev.grantfree.testing.Slots;
import dev.grantfree.testing.TestCell;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class UnfoldedRecoveryTest {
  private final TestCell small = TestCell.of(256, 128, 1, false, 1);

  @Property(tries = 40, seed = "1")
  void everyKernelFollowsThePapersIteration(
      @ForAll @IntRange(min = 60, max = 150) int devices,
      @ForAll @IntRange(min = 1, max = 3) int antennas,
      @ForAll boolean complex,
      @ForAll @IntRange(max = 3) int period,
      @ForAll boolean blocks,
      @ForAll boolean fixed) {
    ThresholdRule rule = fixed ? ThresholdRule.FIXED : ThresholdRule.RESIDUAL;
    int m = devices / 2 + 1;
    int l = m / 2 - 1;
    TestCell cell = TestCell.of(devices, m, antennas, complex, devices);
    Matrix sketch = Matrix.gaussian(l, m, false, 1.0 / l, Rng.of(devices, "sketch"));
    Schedule schedule =
        new Schedule(period, blocks ? SketchKind.ROW_BLOCKS : SketchKind.GAUSSIAN, l, 7);
    Model model = Model.uniform(schedule, rule, 0.12 / m, rule == ThresholdRule.FIXED ? 0.03 : 1.5);
    Matrix y = cell.with(cell.conditions().withActivity(0.1)).slot(0).observation();
    PlainMatrix expected = PlainPsista.run(model, cell.pilots(), sketch, y);

    for (KernelKind kind : KernelKind.values()) {
      ReceiverBelief belief = blocks ? cell.belief(kind) : cell.belief(kind, sketch);
      Decision decision = cell.recover(Slots.recovery(model, belief), y);

      assertThat(expected.relativeError(decision.signal())).as("%s", kind).isLessThan(1e-4);
      double residual =
          PlainMatrix.of(y).minus(PlainMatrix.of(cell.pilots()).times(expected)).norm();
      assertThat(decision.residualEnergy()).isCloseTo(residual * residual, withinPercentage(0.1));
    }
  }

  @Property(tries = 16, seed = "2")
  void aBatchGivesEachObservationExactlyWhatItGetsAlone(
      @ForAll boolean gram, @ForAll SketchKind sketch, @ForAll boolean complex) {
    TestCell cell = TestCell.of(301, 139, 1, complex, 2);
    ReceiverBelief belief = cell.belief(gram ? KernelKind.GRAM : KernelKind.DIRECT);
    Model model =
        StartingModels.forTraining(belief, new Schedule(2, sketch, 67, 4)).withRefitRounds(3);
    List<Matrix> observations =
        IntStream.range(0, 39).mapToObj(i -> cell.slot(i).observation()).toList();
    List<Decision> together =
        Stream.generate(() -> new Decision(cell.dimensions())).limit(39).toList();
    Recovery recovery = Slots.recovery(model, belief);

    recovery.recoverAll(observations, together);

    for (int i = 0; i < observations.size(); i++) {
      Decision alone = cell.recover(recovery, observations.get(i));
      assertThat(together.get(i).signal().data()).isEqualTo(alone.signal().data());
      assertThat(together.get(i).scores()).isEqualTo(alone.scores());
      assertThat(together.get(i).work()).isEqualTo(alone.work());
    }
  }

  @Property(tries = 2, seed = "1")
  void aShortlistOfAllDevicesChangesNothing(@ForAll boolean complex) {
    TestCell cell = TestCell.of(120, 60, 2, complex, 4);
    ReceiverBelief belief = cell.belief(KernelKind.DIRECT);
    Model exact = Model.uniform(Schedule.exact(6), ThresholdRule.RESIDUAL, 0.004, 1.5);
    Model listed =
        Model.uniform(
            new Schedule(3, SketchKind.SHORTLIST, 120, 6), ThresholdRule.RESIDUAL, 0.004, 1.5);
    Matrix y = cell.slot(0).observation();

    PlainMatrix expected = PlainPsista.run(exact, cell.pilots(), cell.pilots(), y);

    assertThat(expected.norm()).isPositive();
    assertThat(expected.relativeError(cell.recover(Slots.recovery(listed, belief), y).signal()))
        .isLessThan(1e-4);
  }

  @Example
  void sweepsOverANarrowCopyFindWhatExactOnesDoWithLessWork() {
    TestCell large = TestCell.of(8192, 512, 1, false, 5);
    TestCell cell = large.with(large.conditions().withActivity(0.002));
    ReceiverBelief belief = cell.belief(KernelKind.DIRECT);
    Recovery exact =
        Slots.recovery(
            StartingModels.forTraining(belief, Schedule.exact(3)).withRefitRounds(4), belief);
    Recovery narrow =
        Slots.recovery(
            StartingModels.forTraining(belief, new Schedule(3, SketchKind.SHORTLIST, 200, 3))
                .withRefitRounds(4),
            belief);

    for (int i = 0; i < 4; i++) {
      Transmission slot = cell.slot(i);
      Decision expected = cell.recover(exact, slot.observation());
      Decision found = cell.recover(narrow, slot.observation());

      assertThat(slot.signal().squaredError(found.signal()))
          .isLessThan(1.3 * slot.signal().squaredError(expected.signal()));
      assertThat(found.work()).isLessThan(expected.work() * 2 / 3);
    }
  }

  @Example
  void theGramKernelTakesTheDirectProductOnlyWhereThatIsLessWork() {
    int n = 256;
    int m = 128;
    int l = 8;
    // With no threshold x is full after one layer; with a huge one it stays empty.
    Model crowded =
        Model.uniform(new Schedule(2, SketchKind.GAUSSIAN, l, 2), ThresholdRule.FIXED, 1e-5, 0);
    Model empty = Model.uniform(crowded.schedule(), ThresholdRule.FIXED, 1e-5, 1e9);
    ReceiverBelief belief = small.belief(KernelKind.GRAM);
    Matrix y = small.slot(0).observation();
    long sketchAndMatch = l * m + m * n + l * n;
    long directLayer = l * n + l * n;
    long lastResidual = m * n;

    assertThat(small.recover(Slots.recovery(empty, belief), y).work()).isEqualTo(sketchAndMatch);
    assertThat(small.recover(Slots.recovery(crowded, belief), y).work())
        .isEqualTo(sketchAndMatch + directLayer + lastResidual);
  }

  @Property(tries = 2, seed = "1")
  void aBatchMayMixGramAndDirectProductsInOneLayer(@ForAll boolean complex) {
    TestCell cell = TestCell.of(200, 40, 1, complex, 3);
    ReceiverBelief belief = cell.belief(KernelKind.GRAM);
    // Row blocks have no Gram matrix, so the whole batch goes through each layer together.
    Schedule schedule = new Schedule(2, SketchKind.ROW_BLOCKS, 20, 3);
    Model model = Model.uniform(schedule, ThresholdRule.FIXED, 1e-3, 0.03);
    List<Matrix> observations =
        DoubleStream.of(0.02, 0.9, 0.02, 0.9)
            .mapToObj(a -> cell.with(cell.conditions().withActivity(a)).slot(1).observation())
            .toList();
    List<Decision> together =
        Stream.generate(() -> new Decision(cell.dimensions())).limit(4).toList();
    Slots.recovery(model, belief).recoverAll(observations, together);

    for (int i = 0; i < observations.size(); i++) {
      Matrix pilots = cell.pilots();
      PlainMatrix expected = PlainPsista.run(model, pilots, pilots, observations.get(i));
      assertThat(expected.relativeError(together.get(i).signal())).isLessThan(1e-4);
    }
  }

  @Property(tries = 8, seed = "3")
  void stepsThatDivergeAreRedoneSafely(@ForAll boolean gram, @ForAll boolean overflows) {
    Model wild = Model.uniform(Schedule.exact(overflows ? 60 : 3), ThresholdRule.FIXED, 0.05, 0.01);
    Recovery recovery =
        Slots.recovery(
            wild.withRefitRounds(3), small.belief(gram ? KernelKind.GRAM : KernelKind.DIRECT));
    Transmission slot = small.slot(0);

    Decision decision = small.recover(recovery, slot.observation());

    assertThat(decision.status()).isEqualTo(Status.REDONE);
    assertThat(slot.signal().squaredError(decision.signal()))
        .isLessThan(1e-3 * slot.signal().energy());
  }

  @Example
  void anObservationWithNanFailsAndLeavesNone() {
    Matrix y = small.slot(0).observation();
    y.data()[5] = Float.NaN;

    Decision decision = small.recover(safeRecovery(), y);

    assertThat(decision.status()).isEqualTo(Status.FAILED);
    assertThat(decision.signal().data()).containsOnly(0);
    assertThat(decision.scores()).containsOnly(0);
  }

  @Example
  void anAllZeroObservationShowsNobody() {
    Decision decision = small.recover(safeRecovery(), Matrix.zeros(128, 1, false));

    assertThat(decision.status()).isEqualTo(Status.RECOVERED);
    assertThat(decision.signal().energy()).isZero();
    decision.detect(0);
    assertThat(decision.detected()).isEmpty();
  }

  private Recovery safeRecovery() {
    ReceiverBelief belief = small.belief(KernelKind.AUTO);
    return Slots.recovery(StartingModels.safe(belief).withRefitRounds(2), belief);
  }
}

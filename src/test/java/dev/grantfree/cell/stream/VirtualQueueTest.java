package dev.grantfree.cell.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.controller.ModelledCosts;
import dev.grantfree.adapt.controller.RecoveryPlan;
import dev.grantfree.cell.Cells;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The virtual clock charges each slot the work that it took. */
@Timeout(120)
class VirtualQueueTest {
  @Test
  void withSixteenAntennasMedianP99AndMaximumDiffer() {
    Scenario scenario =
        Scenario.of(
            "clock=virtual",
            "slots=400",
            "cell.devices=96",
            "cell.pilot-length=24",
            "cell.channel=rayleigh",
            "cell.antennas=16",
            "receiver.period=1",
            "receiver.layers=4",
            "trainer.enabled=off",
            "dashboard.enabled=off");

    SlotTotals slots = Run.of(scenario).execute().total().slots();

    assertThat(
            DoubleStream.of(0.5, 0.99, 1)
                .mapToObj(share -> slots.latency().quantile(share).orElseThrow()))
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(slots.onTime()).isEqualTo(400);
  }

  @Test
  void exactlyTheSlotsWhoseWorkOverrunsTheBudgetAreLate() {
    long[] nanos =
        Cells.run(setup("1s")).slots().stream()
            .mapToLong(slot -> slot.result().timing().recoveryNanos())
            .toArray();
    long budget = Math.round(1.1 * Arrays.stream(nanos).average().orElseThrow());
    RunSetup tight = setup(budget + "ns");

    List<SlotRecord> slots = Cells.run(Cells.with(tight, withMargin(tight, 0.1))).slots();

    assertThat(slots)
        .allMatch(
            slot ->
                (slot.result().outcome() == Outcome.LATE) == (nanos[(int) slot.slot()] > budget));
    assertThat(slots)
        .extracting(slot -> slot.result().outcome())
        .containsOnly(Outcome.ON_TIME, Outcome.LATE);
  }

  @Test
  void onlyWithTheMarginAreAtMostOnePercentOfAnOverloadedWorkersSlotsLate() {
    ReceiverSetup loose = Cells.receiver(setup("1s"));
    long mean = loose.costs().serviceNanos(loose.catalogue().entries().get(0), 128 * 0.05);
    RunSetup busy = setup(3 * mean + "ns", "slot=" + mean / 2 + "ns");
    CostModel noMargin = withMargin(busy, 1.05);

    assertThat(Cells.run(Cells.with(busy, noMargin)).total().slots().late()).isGreaterThan(3);
    assertThat(Cells.run(busy).total().slots().late()).as("late, of 300").isLessThanOrEqualTo(3);
  }

  private static CostModel withMargin(RunSetup setup, double factor) {
    ModelledCosts modelled = new ModelledCosts(setup.scenario().receiver().cost());
    return new CostModel() {
      @Override
      public long serviceNanos(CatalogueEntry entry, double senders) {
        return modelled.serviceNanos(entry, senders);
      }

      @Override
      public long chargedNanos(RecoveryPlan plan, long work) {
        return modelled.chargedNanos(plan, work);
      }

      @Override
      public double safetyFactor(CatalogueEntry entry, double senders) {
        return factor;
      }

      @Override
      public double utilisation() {
        return modelled.utilisation();
      }
    };
  }

  private static RunSetup setup(String budget, String... more) {
    Stream<String> settings =
        Stream.of("receiver.cost.overhead=0", "traffic.retries=0", "receiver.budget=" + budget);
    return Cells.setup(Stream.concat(settings, Stream.of(more)).toArray(String[]::new));
  }
}

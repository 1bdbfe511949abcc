package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.Behavior;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.access.GrantFree;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.access.Trainer;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.measure.PacketTotals;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.measure.Totals;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficFactory;
import dev.grantfree.traffic.ActivityProfile;
import dev.grantfree.traffic.Alarms;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.RandomTraffic;
import dev.grantfree.traffic.Timetable;
import dev.grantfree.traffic.Traffic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Small cells for tests. All share one catalogue, which is trained once. */
public final class Cells {
  private static final Scenario SMALL =
      Scenario.of(
          "clock=virtual",
          "slots=300",
          "threads=2",
          "cell.devices=128",
          "cell.pilot-length=64",
          "receiver.period=1",
          "receiver.layers=8",
          "trainer.enabled=off",
          "dashboard.enabled=off");
  private static final PilotOperators OPERATORS = SMALL.newOperators();
  private static final Catalogue CATALOGUE =
      new CatalogueTrainer(SMALL, OPERATORS).catalogue(TrainingProgress.NONE);

  /** What a run gave. */
  public record Log(RunSummary summary, List<SlotRecord> slots, List<RunEvent.Change> changes) {
    public Totals total() {
      return summary.total();
    }
  }

  private Cells() {}

  public static RunSetup setup(String... overrides) {
    Scenario scenario = SMALL.with(Assignments.parse(List.of(overrides)));
    CatalogueTrainer trainer = new CatalogueTrainer(scenario, OPERATORS);
    ReceiverSetup receiver =
        new ReceiverSetup(scenario, trainer, CATALOGUE, new Pacing(scenario).costs(CATALOGUE));
    AccessScheme scheme =
        scenario.access().recovers()
            ? GrantFree.of(receiver)
            : AccessScheme.prepare(scenario, TrainingProgress.NONE);
    return new RunSetup(scenario, TrafficFactory.create(scenario, note -> {}), scheme);
  }

  public static ReceiverSetup receiver(RunSetup setup) {
    return setup.scheme().recovery().orElseThrow();
  }

  public static RunSetup with(RunSetup setup, Traffic traffic) {
    return new RunSetup(setup.scenario(), traffic, setup.scheme());
  }

  public static RunSetup with(RunSetup setup, CostModel costs) {
    ReceiverSetup receiver =
        new ReceiverSetup(setup.scenario(), receiver(setup).trainer(), CATALOGUE, costs);
    return new RunSetup(setup.scenario(), setup.traffic(), GrantFree.of(receiver));
  }

  public static Log run(RunSetup setup) {
    return run(setup, (slot, controls) -> {}, setup.scheme().trainer());
  }

  /** Runs all cells, and holds that both sums are exact and that the records add up to them. */
  public static Log run(
      RunSetup setup,
      BiConsumer<SlotRecord, LiveControls> onSlot,
      Behavior<Trainer.Command> trainer) {
    List<SlotRecord> slots = Collections.synchronizedList(new ArrayList<>());
    List<RunEvent.Change> changes = new CopyOnWriteArrayList<>();
    LiveControls controls = new LiveControls();
    RunObserver observer =
        event -> {
          if (event instanceof RunEvent.Settled settled) {
            slots.add(settled.slot());
            onSlot.accept(settled.slot(), controls);
          } else if (event instanceof RunEvent.Change change) {
            changes.add(change);
          }
        };
    List<Integer> cells = IntStream.range(0, setup.scenario().cells()).boxed().toList();
    RunInfo info = new RunInfo(cells, "test", setup.scenario().slots(), List.of(), false);
    Log log = new Log(CellRunner.run(setup, info, observer, controls, trainer), slots, changes);
    assertExactSums(log);
    return log;
  }

  /** Traffic that is nothing but a timetable. */
  public static Traffic following(Timetable timetable) {
    return Traffic.of(
        1,
        new RandomTraffic.Bernoulli(ActivityProfile.constant(0)),
        timetable,
        new Alarms(List.of(), 0, 1, 1));
  }

  public static Arrivals arrivalsAt(long from, long... slots) {
    PrimitiveIterator.OfLong rest = Arrays.stream(slots).filter(slot -> slot >= from).iterator();
    return () -> rest.hasNext() ? rest.nextLong() : Arrivals.NEVER;
  }

  /** Every recovery takes the same time, and the controller knows it. */
  public static class FixedCost implements CostModel {
    private final long nanos;

    public FixedCost(long nanos) {
      this.nanos = nanos;
    }

    @Override
    public long serviceNanos(CatalogueEntry entry, double senders) {
      return nanos;
    }

    @Override
    public double safetyFactor(CatalogueEntry entry, double senders) {
      return 1;
    }

    @Override
    public double utilisation() {
      return 1;
    }
  }

  private static void assertExactSums(Log log) {
    SlotTotals slots = log.total().slots();
    PacketTotals packets = log.total().packets();
    assertThat(slots.onTime() + slots.late() + slots.dropped() + slots.failed())
        .isEqualTo(slots.offered())
        .isEqualTo(log.slots().size());
    assertThat(packets.delivered() + packets.abandoned() + packets.pending())
        .isEqualTo(packets.generated());
    assertThat(packets.accessDelay().samples()).isEqualTo(packets.delivered());
  }
}

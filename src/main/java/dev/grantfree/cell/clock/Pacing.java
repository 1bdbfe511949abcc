package dev.grantfree.cell.clock;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.controller.CatalogueTimer;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.controller.MeasuredCosts;
import dev.grantfree.adapt.controller.ModelledCosts;
import dev.grantfree.cell.RunContext;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.cell.stream.Scheduler;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Traffic;
import java.util.function.Consumer;

/**
 * How a run's time passes: what is waited for, and what a recovery costs. Real time waits for the
 * wall clock and for nothing else. Virtual time waits for results and for nothing else.
 */
public sealed interface Pacing {
  static Pacing of(Scenario scenario) {
    return switch (scenario.clock()) {
      case REAL_TIME -> new RealTime();
      case VIRTUAL -> new Virtual();
    };
  }

  /** What the controller expects a recovery to cost. */
  CostModel costs(Scenario scenario, Catalogue catalogue);

  /** The workers' time that a cell has for each slot, when {@code cells} share a machine. */
  long sustainableNanos(Scenario scenario, int cells);

  /** What a user can do, besides lengthening the slot, if the workers cannot keep up. */
  String remedyForOverload();

  /** The share of a core that the trainer may take. */
  double trainerShare(Scenario scenario);

  /** What gives slots to workers, and times them. It reports each slot to {@code results} once. */
  Scheduler scheduler(RunContext run, ReceiverSetup receiver, Consumer<SlotResult> results);

  /** Does {@code preparation} if a slow start would cost deadlines. */
  void warmUp(Runnable preparation);

  /** How long to wait on the wall clock until the run's time is {@code nanos}. */
  long waitUntil(long nanos, WallClock clock);

  /** How long ago the run's time was {@code nanos}, for a station that waited until then. */
  long lag(long nanos, WallClock clock);

  /** Whether the next slot waits for a result that has not come. */
  boolean waitsForResult(boolean due);

  /** Whether the next slot uses a training result that has come. */
  boolean usesResult(boolean due);

  /** Whether slots in which nothing happens are jumped over. */
  boolean skipsSilence(Traffic traffic);

  /** Whether a slot can be late because the machine is busy with something else. */
  boolean isRealTime();

  /** Slots end by the wall clock, and a recovery costs the time that is measured. */
  record RealTime() implements Pacing {
    @Override
    public CostModel costs(Scenario scenario, Catalogue catalogue) {
      return new MeasuredCosts(CatalogueTimer.paces(catalogue));
    }

    @Override
    public long sustainableNanos(Scenario scenario, int cells) {
      return scenario.slot().toNanos() * scenario.workers() / cells;
    }

    @Override
    public String remedyForOverload() {
      return "set clock = virtual";
    }

    @Override
    public double trainerShare(Scenario scenario) {
      return scenario.trainer().cpuShare();
    }

    @Override
    public Scheduler scheduler(
        RunContext run, ReceiverSetup receiver, Consumer<SlotResult> results) {
      return new RealTimeScheduler(receiver, run.cells().size(), run.clock()::now, results);
    }

    @Override
    public void warmUp(Runnable preparation) {
      preparation.run();
    }

    @Override
    public long waitUntil(long nanos, WallClock clock) {
      return Math.max(0, nanos - clock.now());
    }

    @Override
    public long lag(long nanos, WallClock clock) {
      return Math.max(0, clock.now() - nanos);
    }

    @Override
    public boolean waitsForResult(boolean due) {
      return false;
    }

    @Override
    public boolean usesResult(boolean due) {
      return true;
    }

    @Override
    public boolean skipsSilence(Traffic traffic) {
      return false;
    }

    @Override
    public boolean isRealTime() {
      return true;
    }
  }

  /** Each result takes effect in the slot in which it is due, however long it takes to compute. */
  record Virtual() implements Pacing {
    @Override
    public CostModel costs(Scenario scenario, Catalogue catalogue) {
      return new ModelledCosts(scenario.receiver().cost());
    }

    @Override
    public Scheduler scheduler(
        RunContext run, ReceiverSetup receiver, Consumer<SlotResult> results) {
      return new VirtualScheduler(receiver, results);
    }

    @Override
    public long sustainableNanos(Scenario scenario, int cells) {
      return scenario.slot().toNanos() * scenario.receiver().cost().workers();
    }

    @Override
    public String remedyForOverload() {
      return "raise receiver.cost.workers";
    }

    @Override
    public double trainerShare(Scenario scenario) {
      return 1;
    }

    @Override
    public void warmUp(Runnable preparation) {}

    @Override
    public long waitUntil(long nanos, WallClock clock) {
      return 0;
    }

    @Override
    public long lag(long nanos, WallClock clock) {
      return 0;
    }

    @Override
    public boolean waitsForResult(boolean due) {
      return due;
    }

    @Override
    public boolean usesResult(boolean due) {
      return due;
    }

    @Override
    public boolean skipsSilence(Traffic traffic) {
      return traffic.lastSlot().isPresent();
    }

    @Override
    public boolean isRealTime() {
      return false;
    }
  }
}

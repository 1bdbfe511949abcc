package dev.grantfree.scenario;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Deployment;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.PoolFading;
import dev.grantfree.radio.Propagation;
import dev.grantfree.receiver.BelievedTraffic;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.PilotOperators;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * What a scenario's receiver is told before the first slot: the truth's statistics, or what it
 * assumes.
 */
record FirstBelief(Scenario scenario) {
  // A pool that is fuller than this has hardly a lone preamble, and leaves nothing to calibrate on.
  private static final double FULLEST_POOL = 0.6;

  ReceiverBelief belief(PilotOperators operators) {
    LargeScaleGains ofDevices = gainsOfDevices();
    LargeScaleGains gains = gainsOfPilots(ofDevices);
    return ReceiverBelief.of(
            operators,
            scenario.cell().dimensions(),
            gains,
            propagation(() -> ofDevices),
            conditions(),
            scenario.seed())
        .with(gains, relativeActivity())
        .with(traffic());
  }

  CellOutline outline() {
    return CellOutline.of(
        scenario.cell().dimensions(),
        scenario.kernelKind(),
        conditions(),
        propagation(this::gainsOfDevices),
        () -> gainsOfPilots(gainsOfDevices()));
  }

  /** See {@link Scenario#onAir}. */
  UnaryOperator<Conditions> onAir() {
    AccessSettings access = scenario.access();
    if (access.pool().isPresent()) {
      long period = access.period(scenario.slot());
      return ofDevices -> {
        double senders = ofDevices.activity() * scenario.cell().devices() * period;
        return new Conditions(
            Math.min(FULLEST_POOL, -Math.expm1(-senders / access.pool().getAsInt())),
            ofDevices.signalPower(),
            ofDevices.noiseVariance());
      };
    }
    if (scenario.classes().all().stream().allMatch(own -> own.repetitions() == 1)) {
      return UnaryOperator.identity();
    }
    double mean = scenario.traffic().activity();
    double repetitions =
        mean > 0
            ? scenario.classes().mean(this::load) / mean
            : scenario.classes().mean(this::repetitions);
    return ofDevices -> ofDevices.withActivity(Math.min(1, ofDevices.activity() * repetitions));
  }

  /**
   * Whether {@code receiver.memory} asks for priors from earlier slots. A preamble says nothing of
   * the next opportunity.
   */
  boolean wantsMemory() {
    return !scenario.access().hasPreambles()
        && switch (scenario.receiver().memory()) {
          case ON -> true;
          case OFF -> false;
          case AUTO ->
              scenario.classes().all().stream()
                  .anyMatch(
                      own ->
                          own.repetitions() > 1
                              || own.traffic().model() == TrafficKind.MARKOV
                              || own.traffic().model() == TrafficKind.TRACE);
        };
  }

  private Conditions conditions() {
    return onAir().apply(scenario.receiver().assume().applyTo(scenario.conditions()));
  }

  private LargeScaleGains gainsOfPilots(LargeScaleGains ofDevices) {
    OptionalInt pool = scenario.access().pool();
    return pool.isPresent() ? ofDevices.meanFor(pool.getAsInt()) : ofDevices;
  }

  private LargeScaleGains gainsOfDevices() {
    return scenario.receiver().assume().applyTo(scenario.cell().gains(scenario.seed()));
  }

  private Propagation propagation(Supplier<LargeScaleGains> ofDevices) {
    Propagation told =
        scenario.receiver().assume().applyTo(scenario.cell().propagation(scenario.seed()));
    boolean devicesDiffer = !scenario.cell().deployment().equals(Deployment.EQUAL_GAINS);
    return scenario.access().pool().isPresent() && devicesDiffer
        ? told.with(new PoolFading(told.fading(), ofDevices.get().relativeToMean()))
        : told;
  }

  /** Empty unless classes differ. */
  private float[] relativeActivity() {
    TrafficClasses classes = scenario.classes();
    double mean = classes.mean(this::load);
    if (classes.all().size() == 1 || mean == 0 || scenario.access().hasPreambles()) {
      return new float[0];
    }
    float[] relative = new float[scenario.cell().devices()];
    // A class that is said to be silent may still report an alarm.
    classes
        .all()
        .forEach(
            own ->
                Arrays.fill(
                    relative, own.first(), own.end(), (float) Math.max(load(own) / mean, 0.01)));
    return relative;
  }

  private BelievedTraffic traffic() {
    boolean remembers = wantsMemory() && scenario.uses(Prior.ACTIVITY);
    if (!remembers && !scenario.isStateful()) {
      return BelievedTraffic.INDEPENDENT;
    }
    List<BelievedTraffic.Group> groups =
        scenario.access().hasPreambles()
            ? List.of(new BelievedTraffic.Group(0, scenario.cell().layout().devices(), 0, 1, 0))
            : scenario.classes().all().stream()
                .map(
                    own ->
                        new BelievedTraffic.Group(
                            own.first(),
                            own.end(),
                            persistence(own.traffic()),
                            own.repetitions(),
                            own.traffic().retries() > 0 ? own.traffic().backoff() : 0))
                .toList();
    return new BelievedTraffic(
        groups, age(), scenario.receiver().falseAlarm(), remembers, scenario.isStateful());
  }

  private static double persistence(TrafficSettings traffic) {
    return traffic.model() == TrafficKind.MARKOV
        ? Math.max(0, 1 - 1 / (traffic.markovOnSlots() * (1 - traffic.activity())))
        : 0;
  }

  private double load(TrafficClass own) {
    return own.traffic().activity() * repetitions(own);
  }

  /** Most tries are decoded at once, and end with their acknowledgement. */
  private double repetitions(TrafficClass own) {
    return BelievedTraffic.usualRepetitions(own.repetitions(), age());
  }

  private int age() {
    return (int) Math.min(scenario.slotsOf(scenario.receiver().budget().toNanos()), 1 << 20);
  }
}

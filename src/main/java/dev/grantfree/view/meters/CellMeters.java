package dev.grantfree.view.meters;

import static java.util.Objects.requireNonNull;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Tally;
import dev.grantfree.measure.TrainerRound;
import dev.grantfree.receiver.Choice;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The meters under one {@code cell} label. A gauge with no sample yet is NaN. */
final class CellMeters {
  /** The weight that the NMSE gauge keeps from slot to slot: it covers about the last 500. */
  private static final double NMSE_MEMORY = 0.998;

  /** From 10 µs to 7 s; a timer's own buckets would start at 1 ms. */
  private static final Duration[] BUCKETS =
      LongStream.iterate(1_000, nanos -> nanos <= 100_000_000, nanos -> 10 * nanos)
          .flatMap(tenth -> LongStream.of(10, 15, 20, 30, 50, 70).map(step -> step * tenth))
          .mapToObj(Duration::ofNanos)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Tags cell;
  private final Tally measures;
  private final Map<Outcome, Counter> slots = new EnumMap<>(Outcome.class);
  private final Counter generated;
  private final Counter delivered;
  private final Counter abandoned;

  private final Counter acceptedRounds;
  private final Counter rejectedRounds;
  private final Timer latency;
  private final Timer recovery;
  private final Timer accessDelay;
  private volatile Optional<SlotRecord> latest = Optional.empty();
  private volatile Optional<Choice> choice = Optional.empty();
  private volatile double loss = Double.NaN;
  private @Nullable Sums sums;
  private double recentError;
  private double recentSignal;

  CellMeters(MeterRegistry registry, String label, List<Measure> applying) {
    this.registry = registry;
    this.measures =
        Tally.of(
            Stream.concat(Measures.ofRuns().stream(), applying.stream().filter(Measure::isOfClass))
                .toList());
    this.cell = Tags.of("cell", label);

    for (Outcome outcome : Outcome.values()) {
      String name = outcome.name().toLowerCase(Locale.ROOT);
      slots.put(outcome, counter("slots", "Settled slots", "outcome", name));
    }
    generated = counter("packets.generated", "New packets");
    delivered = counter("packets", "Settled packets", "outcome", "delivered");
    abandoned = counter("packets", "Settled packets", "outcome", "abandoned");

    acceptedRounds = counter("trainer.rounds", "Finished trainer rounds", "result", "accepted");
    rejectedRounds = counter("trainer.rounds", "Finished trainer rounds", "result", "rejected");
    latency = timer("latency", "From a recovered slot's planned end until its result");
    recovery = timer("recovery", "A recovered slot's time on a worker");
    accessDelay =
        timer("access.delay", "From the start of a packet's first slot until its delivery");
    registerMeasures(applying);
    registerGauges();
  }

  void add(SlotRecord slot) {
    latest = Optional.of(slot);
    if (slot.result().choice() != null) {
      choice = Optional.of(slot.result().choice());
    }
    requireNonNull(slots.get(slot.result().outcome())).increment();
    generated.increment(slot.packets().generated());
    delivered.increment(slot.packets().delivered());
    abandoned.increment(slot.packets().abandoned());
    addToMeasures(slot);
    for (SlotRecord.Delay group : slot.packets().delays()) {
      for (int packet = 0; packet < group.packets(); packet++) {
        accessDelay.record(group.nanos(), TimeUnit.NANOSECONDS);
      }
    }
    if (slot.score() != null) {
      latency.record(slot.result().timing().latencyNanos(), TimeUnit.NANOSECONDS);
      recovery.record(slot.result().timing().recoveryNanos(), TimeUnit.NANOSECONDS);
    }
  }

  void add(TrainerRound round) {
    (round.accepted() ? acceptedRounds : rejectedRounds).increment();
    loss = round.loss();
  }

  private synchronized void addToMeasures(SlotRecord slot) {
    measures.add(slot);
    sums = null;
    SlotScore score = slot.score();
    if (score != null && score.signalEnergy() > 0) {
      recentError = NMSE_MEMORY * recentError + score.errorEnergy();
      recentSignal = NMSE_MEMORY * recentSignal + score.signalEnergy();
    }
  }

  private synchronized double recentNmseDb() {
    return 10 * Math.log10(recentError / recentSignal);
  }

  /** Kept until the next slot, as a scrape asks once for each meter. */
  private synchronized Sums sums() {
    if (sums == null) {
      sums = measures.sums();
    }
    return sums;
  }

  private void registerMeasures(List<Measure> applying) {
    for (Measure measure : applying) {
      Tags tags = cell.and("measure", measure.name());
      Gauge.builder("grantfree.measure", () -> sums().valueOrNaN(measure))
          .description("A measure since the start, in its unit")
          .tags(tags)
          .register(registry);
      if (measure.formula() instanceof Measure.Quotient) {
        counters(measure, tags, "measure.numerator", "measure.denominator", "a measure");
      }
    }
    counters(Measures.MISSED_DETECTION, cell, "missed.detections", "senders", "missed detection");
    counters(Measures.FALSE_ALARM, cell, "false.alarms", "silent.devices", "the false-alarm rate");
    counters(Measures.NMSE_DB, cell, "error.energy", "signal.energy", "the NMSE");
  }

  private void counters(Measure measure, Tags tags, String above, String below, String what) {
    FunctionCounter.builder("grantfree." + above, this, own -> own.sums().of(measure).numerator())
        .description("The numerator of " + what)
        .tags(tags)
        .register(registry);
    FunctionCounter.builder("grantfree." + below, this, own -> own.sums().of(measure).denominator())
        .description("The denominator of " + what)
        .tags(tags)
        .register(registry);
  }

  private void registerGauges() {
    gauge(
        "packets.pending",
        "Packets that wait at their devices",
        () -> generated.count() - delivered.count() - abandoned.count());
    gauge("nmse.decibels", "The NMSE of about the last 500 slots", this::recentNmseDb);
    gauge("trainer.loss", "The validated NMSE, as a ratio, after the last round", () -> loss);
    slotGauge(
        "active.devices", "Devices that sent in the last slot", slot -> slot.senders().length);
    slotGauge(
        "queue.depth", "Slots that wait for a worker", slot -> slot.result().timing().queueDepth());
    slotGauge(
        "clock.lag.seconds",
        "How late the last slot reached the queue",
        slot -> slot.result().timing().clockLagNanos() / 1e9);
    slotGauge(
        "budget.seconds", "The latency budget", slot -> slot.result().timing().budgetNanos() / 1e9);
    slotGauge(
        "send.chance.ratio",
        "The chance with which a waiting device may send",
        slot -> slot.sendChance().orElse(1));
    choiceGauge("period", "P in use");
    choiceGauge("sketch.size", "l in use");
    choiceGauge("layers", "T in use");
  }

  private Counter counter(String name, String help, String... labels) {
    return Counter.builder("grantfree." + name)
        .description(help)
        .tags(cell.and(labels))
        .register(registry);
  }

  private Timer timer(String name, String help) {
    return Timer.builder("grantfree." + name)
        .description(help)
        .tags(cell)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  private void slotGauge(String name, String help, ToDoubleFunction<SlotRecord> value) {
    gauge(name, help, () -> latest.map(value::applyAsDouble).orElse(Double.NaN));
  }

  private void choiceGauge(String name, String help) {
    String setting = name.replace('.', '_');
    gauge(name, help, () -> choice.map(last -> last.number(setting)).orElse(Double.NaN));
  }

  private void gauge(String name, String help, Supplier<Number> value) {
    Gauge.builder("grantfree." + name, value).description(help).tags(cell).register(registry);
  }
}

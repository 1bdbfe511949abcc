package dev.grantfree.view.meters;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.scenario.Scenario;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.stream.IntStream;

/** A run as Micrometer meters, for Prometheus. docs/dashboards.md lists them. */
public final class Meters implements RunObserver, AutoCloseable {
  /** Later cells share the label {@code cell="other"}, which bounds the number of series. */
  static final int LABELLED_CELLS = 16;

  // Micrometer's names for these break Prometheus's conventions.
  private static final List<String> MISNAMED = List.of("process.cpu.time", "system.cpu.count");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics garbageCollection = new JvmGcMetrics();
  private final List<CellMeters> cells;

  public Meters(Scenario scenario) {
    registry.config().meterFilter(MeterFilter.deny(id -> MISNAMED.contains(id.getName())));
    cells =
        IntStream.range(0, Math.min(scenario.cells(), LABELLED_CELLS + 1))
            .mapToObj(cell -> cell < LABELLED_CELLS ? Integer.toString(cell) : "other")
            .map(label -> new CellMeters(registry, label, scenario.measures()))
            .toList();
    double falseAlarm = scenario.receiver().falseAlarm();
    Gauge.builder("grantfree.false.alarm.requested.ratio", () -> falseAlarm)
        .description("The false-alarm rate that detection is calibrated for")
        .register(registry);
    List.of(
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            garbageCollection)
        .forEach(binder -> binder.bindTo(registry));
  }

  @Override
  public void onEvent(RunEvent event) {
    if (event instanceof RunEvent.Settled settled) {
      of(settled.slot().cell()).add(settled.slot());
    } else if (event instanceof RunEvent.Retrained retrained) {
      of(retrained.round().cell()).add(retrained.round());
    }
  }

  /** All meters in Prometheus's text format, version 0.0.4. */
  public String scrape() {
    return registry.scrape();
  }

  @Override
  public void close() {
    garbageCollection.close();
    registry.close();
  }

  private CellMeters of(int cell) {
    return cells.get(Math.min(cell, LABELLED_CELLS));
  }
}

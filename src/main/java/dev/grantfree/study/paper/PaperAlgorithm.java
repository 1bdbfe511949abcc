package dev.grantfree.study.paper;

import dev.grantfree.core.Names;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.study.output.ResultRow;
import java.util.LinkedHashMap;
import java.util.Map;

/** One of the paper's algorithms: a schedule, with learned parameters or with ISTA's. */
record PaperAlgorithm(Schedule schedule, boolean learned) {
  static PaperAlgorithm learned(Schedule schedule) {
    return new PaperAlgorithm(schedule, true);
  }

  static PaperAlgorithm classic(Schedule schedule) {
    return new PaperAlgorithm(schedule, false);
  }

  PaperAlgorithm withSketch(SketchKind kind) {
    return new PaperAlgorithm(
        new Schedule(schedule.period(), kind, schedule.sketchSize(), schedule.layers()), learned);
  }

  String algorithm() {
    String base =
        switch (schedule.period()) {
          case 1 -> "ISTA";
          case Schedule.NEVER_EXACT -> "Sketched ISTA";
          default -> "PSISTA";
        };
    return learned ? "DU-" + base : base;
  }

  /** Such as "P=2", or the algorithm's name where there is no period to tell. */
  String byPeriod() {
    return schedule.period() > 1 ? "P=" + schedule.period() : algorithm();
  }

  String bySketchSize() {
    return schedule.period() > 1 ? "l=" + schedule.sketchSize() : algorithm();
  }

  ResultRow row(SystemSize system, String measure, Interval result, long samples) {
    return new ResultRow(labels(system), measure, result, samples);
  }

  /** Of one layer, counted from 0. */
  ResultRow row(SystemSize system, int layer, String measure, Interval result, long samples) {
    Map<String, String> labels = labels(system);
    labels.put("iteration", Integer.toString(layer + 1));
    return new ResultRow(labels, measure, result, samples);
  }

  /** The columns of results.csv. */
  Map<String, String> labels(SystemSize system) {
    boolean sketched = schedule.period() != 1;
    Map<String, String> labels = new LinkedHashMap<>();
    labels.put("devices", Integer.toString(system.devices()));
    labels.put("pilot_length", Integer.toString(system.pilotLength()));
    labels.put("algorithm", algorithm());
    labels.put(
        "period",
        schedule.period() == Schedule.NEVER_EXACT ? "" : Integer.toString(schedule.period()));
    labels.put("sketch", sketched ? Names.of(schedule.sketch()) : "");
    labels.put("sketch_size", sketched ? Integer.toString(schedule.sketchSize()) : "");
    labels.put("layers", Integer.toString(schedule.layers()));
    return labels;
  }
}

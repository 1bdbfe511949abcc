package dev.grantfree.study.paper;

import dev.grantfree.core.Names;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.study.Runner;
import dev.grantfree.study.WorkUnit;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.study.paper.Claim.Case;
import dev.grantfree.study.paper.PairedTimer.Times;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/** The time of DU-PSISTA against that of DU-ISTA, by T, on each kernel. */
final class ExecutionTime {
  private static final List<KernelKind> KERNELS =
      List.of(KernelKind.REFERENCE, KernelKind.DIRECT, KernelKind.GRAM);

  // The paper's figures: 0.75 at T=40, which we grant a margin, and above 1 at T=20.
  private static final int PAPERS_LAYERS = 40;
  private static final double PAPERS_RATIO_AT_MOST = 0.8;
  private static final int PAPERS_SLOWER_LAYERS = 20;

  /** Every replication's models are timed, as the work depends on how sparse they keep x. */
  private record TimedCase(KernelKind kernel, int layers, List<Times> replications) {
    Interval mean(Function<Times, Ratio> measure) {
      return OverReplications.geometricMean(
          replications.stream().map(measure).map(Ratio::positive).toList());
    }

    long signals() {
      return replications.stream().mapToLong(times -> times.time().samples()).sum();
    }
  }

  private final SystemPlan plan;
  private final List<TimedCase> measured = new ArrayList<>();

  ExecutionTime(TrainedModels trained, Runner runner) {
    this.plan = trained.plan();
    List<Integer> depths = plan.study().timedLayers();
    List<WorkUnit<Times>> units = new ArrayList<>();
    for (KernelKind kernel : KERNELS) {
      for (int layers : depths) {
        plan.replications().forEach(r -> units.add(unit(trained, r, kernel, layers)));
      }
    }
    Iterator<List<Times>> times =
        ListUtils.partition(runner.run("Timing", units), plan.study().replications()).iterator();
    for (KernelKind kernel : KERNELS) {
      depths.forEach(layers -> measured.add(new TimedCase(kernel, layers, times.next())));
    }
  }

  private static WorkUnit<Times> unit(
      TrainedModels trained, Replication replication, KernelKind kernel, int layers) {
    Model sketched = trained.model(replication, trained.plan().proposed());
    Model exact = trained.model(replication, trained.plan().exact());
    Supplier<Times> work =
        () ->
            new PairedTimer(replication.testBatch(0), kernel, trained.plan().study().conditions())
                .compare(sketched, exact, layers);
    String key = replication.key("timing " + Names.of(kernel) + " T=" + layers);
    return new WorkUnit<>(key, Times.class, layers, true, work);
  }

  ExperimentReport report() {
    Table table =
        new Table(
            "Kernel",
            "T",
            "DU-ISTA (ms)",
            "DU-PSISTA (ms)",
            "Ratio of times",
            "Ratio of multiply-adds");
    for (TimedCase point : measured) {
      List<String> cells =
          new ArrayList<>(List.of(Names.of(point.kernel()), Integer.toString(point.layers())));
      measures(point).values().forEach(measure -> cells.add(measure.describe()));
      table.row(cells);
    }
    Html note =
        Html.element(
            "p.note",
            "The reference kernel multiplies densely on ND4J, as the paper does. "
                + "The direct kernel skips the zeros of x. On the gram kernel a sketched layer is cheaper only where x has more non-zeros than the sketch has rows.");
    return new ExperimentReport(
        "Execution time, " + plan.system().label(),
        List.of(note, table.html()),
        KERNELS.stream().map(this::figure).toList(),
        measured.stream().flatMap(this::rows).toList(),
        claims());
  }

  private Figure figure(KernelKind kernel) {
    return new Figure(
        plan.system().fileName("time-" + Names.of(kernel)),
        "Time of one recovery on the " + Names.of(kernel) + " kernel",
        Axis.linear("Layers T"),
        Axis.linear("Time (ms)").between(0, Double.NaN),
        List.of(
            series("DU-ISTA", kernel, Times::exactMillis),
            series("DU-PSISTA", kernel, Times::sketchedMillis)));
  }

  private Series series(String name, KernelKind kernel, Function<Times, Ratio> time) {
    return new Series(
        name,
        Style.LINE,
        on(kernel).map(point -> DataPoint.of(point.layers(), point.mean(time))).toList());
  }

  private Stream<ResultRow> rows(TimedCase point) {
    Map<String, String> labels =
        PaperAlgorithm.learned(plan.proposed().withLayers(point.layers())).labels(plan.system());
    labels.put("kernel", Names.of(point.kernel()));
    return measures(point).entrySet().stream()
        .map(e -> new ResultRow(labels, e.getKey(), e.getValue(), point.signals()));
  }

  private static Map<String, Interval> measures(TimedCase point) {
    Map<String, Interval> measures = new LinkedHashMap<>();
    measures.put("du-ista-time-ms", point.mean(Times::exactMillis));
    measures.put("time-ms", point.mean(Times::sketchedMillis));
    measures.put("time-over-du-ista", point.mean(Times::time));
    measures.put("multiply-adds-over-du-ista", point.mean(Times::work));
    return measures;
  }

  private List<Claim> claims() {
    SystemSize system = plan.system();
    String saving = "At T=40, DU-PSISTA takes 75% of DU-ISTA's time (at most 0.80), on the ";
    List<Case> reference = cases(KernelKind.REFERENCE, t -> t == PAPERS_LAYERS);
    List<Case> direct = cases(KernelKind.DIRECT, t -> t == PAPERS_LAYERS);
    List<Case> shallow = cases(KernelKind.REFERENCE, t -> t == PAPERS_SLOWER_LAYERS);
    List<Case> deep = cases(KernelKind.REFERENCE, t -> t > PAPERS_SLOWER_LAYERS);
    return List.of(
        Claim.atMost(saving + "reference kernel", system, PAPERS_RATIO_AT_MOST, reference)
            .asCentral(),
        Claim.atMost(saving + "direct kernel", system, PAPERS_RATIO_AT_MOST, direct),
        Claim.above(
            "At T=20, DU-PSISTA is the slower, on the reference kernel", system, 1, shallow),
        Claim.atMost(
            "Above T=20, DU-PSISTA is the faster, on the reference kernel", system, 1, deep));
  }

  private List<Case> cases(KernelKind kernel, IntPredicate layers) {
    return on(kernel)
        .filter(point -> layers.test(point.layers()))
        .map(point -> new Case("T=" + point.layers(), point.mean(Times::time)))
        .toList();
  }

  private Stream<TimedCase> on(KernelKind kernel) {
    return measured.stream().filter(point -> point.kernel() == kernel);
  }
}

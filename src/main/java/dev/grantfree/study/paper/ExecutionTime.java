package dev.grantfree.study.paper;

import dev.grantfree.core.Names;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Unit;
import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.Row;
import dev.grantfree.study.paper.Claim.Case;
import dev.grantfree.study.paper.Stopwatch.Times;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.Point;
import dev.grantfree.view.figure.Series.Style;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The time of DU-PSISTA against that of DU-ISTA, by T, on each kernel. */
final class ExecutionTime {
  private static final List<KernelKind> KERNELS =
      List.of(KernelKind.REFERENCE, KernelKind.DIRECT, KernelKind.GRAM);

  // The paper's figures: 0.75 at T=40, which we grant a margin, and above 1 at T=20.
  private static final int PAPERS_LAYERS = 40;
  private static final double PAPERS_RATIO_AT_MOST = 0.8;
  private static final int PAPERS_SLOWER_LAYERS = 20;

  private record Measured(KernelKind kernel, int layers, Times times) {}

  private final Lineup lineup;
  private final List<Measured> measured;

  private ExecutionTime(Lineup lineup, List<Measured> measured) {
    this.lineup = lineup;
    this.measured = measured;
  }

  static Chapter chapter(Lineup lineup, Trainings trainings, Runner runner) {
    List<Integer> depths = lineup.plan().timedLayers();
    List<Unit<Times>> units =
        KERNELS.stream()
            .flatMap(
                kernel -> depths.stream().map(layers -> unit(lineup, trainings, kernel, layers)))
            .toList();
    List<Times> times = runner.run("Timing", units);
    List<Measured> measured =
        IntStream.range(0, times.size())
            .mapToObj(
                i ->
                    new Measured(
                        KERNELS.get(i / depths.size()),
                        depths.get(i % depths.size()),
                        times.get(i)))
            .toList();
    ExecutionTime time = new ExecutionTime(lineup, measured);
    return new Chapter(
        time.section(), measured.stream().flatMap(time::rows).toList(), time.claims());
  }

  private static Unit<Times> unit(
      Lineup lineup, Trainings trainings, KernelKind kernel, int layers) {
    SystemSize system = lineup.system();
    return new Unit<>(
        "timing " + Names.of(kernel) + " T=" + layers,
        Times.class,
        layers,
        true,
        () ->
            new Stopwatch(lineup.testBatch(0), kernel)
                .compare(
                    trainings.model(system, lineup.proposed()),
                    trainings.model(system, lineup.exact()),
                    layers));
  }

  private ReportSection section() {
    Table table =
        new Table(
            "Kernel",
            "T",
            "DU-ISTA (ms)",
            "DU-PSISTA (ms)",
            "Ratio of times",
            "Ratio of multiply-adds");
    for (Measured point : measured) {
      Stream<String> figures =
          measures(point.times()).values().stream().map(ratio -> ratio.positive().describe());
      table.row(
          Stream.concat(
                  Stream.of(Names.of(point.kernel()), Integer.toString(point.layers())), figures)
              .toList());
    }
    Html note =
        Html.element(
            "p.note",
            "The reference kernel multiplies densely on ND4J, as the paper does. "
                + "The direct kernel skips the zeros of x. On the gram kernel a sketched layer is cheaper only where x has more non-zeros than the sketch has rows.");
    return new ReportSection(
        "Execution time, " + lineup.system().label(),
        List.of(note, table.html()),
        KERNELS.stream().map(this::figure).toList());
  }

  private Figure figure(KernelKind kernel) {
    return new Figure(
        lineup.system().fileName("time-" + Names.of(kernel)),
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
        on(kernel)
            .map(point -> Point.of(point.layers(), time.apply(point.times()).positive()))
            .toList());
  }

  private Stream<Row> rows(Measured point) {
    Map<String, String> labels =
        PaperAlgorithm.learned(lineup.proposed().withLayers(point.layers()))
            .labels(lineup.system());
    labels.put("kernel", Names.of(point.kernel()));
    return measures(point.times()).entrySet().stream()
        .map(e -> new Row(labels, e.getKey(), e.getValue().positive(), e.getValue().samples()));
  }

  private static Map<String, Ratio> measures(Times times) {
    Map<String, Ratio> measures = new LinkedHashMap<>();
    measures.put("du-ista-time-ms", times.exactMillis());
    measures.put("time-ms", times.sketchedMillis());
    measures.put("time-over-du-ista", times.time());
    measures.put("multiply-adds-over-du-ista", times.work());
    return measures;
  }

  private List<Claim> claims() {
    SystemSize system = lineup.system();
    String saving = "At T=40, DU-PSISTA takes 75% of DU-ISTA's time (at most 0.80), on the ";
    return List.of(
        Claim.over(
            saving + "reference kernel",
            system,
            cases(KernelKind.REFERENCE, t -> t == PAPERS_LAYERS),
            r -> Ruling.atMost(r, PAPERS_RATIO_AT_MOST)),
        Claim.over(
            saving + "direct kernel",
            system,
            cases(KernelKind.DIRECT, t -> t == PAPERS_LAYERS),
            r -> Ruling.atMost(r, PAPERS_RATIO_AT_MOST)),
        Claim.over(
            "At T=20, DU-PSISTA is the slower, on the reference kernel",
            system,
            cases(KernelKind.REFERENCE, t -> t == PAPERS_SLOWER_LAYERS),
            r -> Ruling.above(r, 1)),
        Claim.over(
            "Above T=20, DU-PSISTA is the faster, on the reference kernel",
            system,
            cases(KernelKind.REFERENCE, t -> t > PAPERS_SLOWER_LAYERS),
            r -> Ruling.atMost(r, 1)));
  }

  private List<Case> cases(KernelKind kernel, IntPredicate layers) {
    return on(kernel)
        .filter(point -> layers.test(point.layers()))
        .map(point -> new Case("T=" + point.layers(), point.times().time().positive()))
        .toList();
  }

  private Stream<Measured> on(KernelKind kernel) {
    return measured.stream().filter(point -> point.kernel() == kernel);
  }
}

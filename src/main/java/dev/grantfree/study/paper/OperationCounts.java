package dev.grantfree.study.paper;

import dev.grantfree.core.Text;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The paper's two tables of operation counts, computed anew and checked against the print. */
final class OperationCounts {
  private static final int LAYERS = 40;
  private static final List<Integer> PERIODS = List.of(1, 2, 3, 5, 8);

  /** The counts as printed, by period and then by sketch size. */
  private record Published(SystemSize system, long[][] counts) {}

  private static final List<Published> TABLES =
      List.of(
          new Published(
              new SystemSize(1024, 512, List.of(256, 128, 64, 32)),
              new long[][] {
                {83_988_480, 83_988_480, 83_988_480, 83_988_480},
                {63_022_080, 52_538_880, 47_297_280, 44_676_480},
                {56_732_160, 43_104_000, 36_289_920, 32_882_880},
                {50_442_240, 33_669_120, 25_282_560, 21_089_280},
                {47_297_280, 28_951_680, 19_778_880, 15_192_480}
              }),
          new Published(
              new SystemSize(256, 128, List.of(64, 32, 16, 8)),
              new long[][] {
                {5_268_480, 5_268_480, 5_268_480, 5_268_480},
                {3_959_040, 3_304_320, 2_976_960, 2_813_280},
                {3_566_208, 2_715_072, 2_289_504, 2_076_720},
                {3_173_376, 2_125_824, 1_602_048, 1_340_160},
                {2_976_960, 1_831_200, 1_258_320, 971_880}
              }));

  private OperationCounts() {}

  static ExperimentReport report() {
    List<Html> content = new ArrayList<>();
    for (Published published : TABLES) {
      String note = ", T=" + LAYERS + ": additions and multiplications, and their share of ISTA's";
      content.add(Html.element("p.note", published.system().label() + note));
      content.add(table(published.system()));
    }
    return new ExperimentReport(
        "Operation counts",
        content,
        List.of(),
        TABLES.stream().flatMap(published -> rows(published.system())).toList(),
        TABLES.stream().map(OperationCounts::claim).toList());
  }

  private static Html table(SystemSize system) {
    Table table =
        new Table(
            Stream.concat(Stream.of("P"), system.sketchSizes().stream().map(l -> "l=" + l))
                .toList());
    double whole = count(system, Schedule.exact(LAYERS));
    for (int period : PERIODS) {
      Stream<String> cells =
          schedules(system, period).stream()
              .map(schedule -> count(system, schedule))
              .map(count -> Text.format("%,d (%.1f%%)", count, 100 * count / whole));
      table.row(Stream.concat(Stream.of(Integer.toString(period)), cells).toList());
    }
    return table.html();
  }

  private static Stream<ResultRow> rows(SystemSize system) {
    return PERIODS.stream()
        .flatMap(period -> schedules(system, period).stream())
        .distinct()
        .map(
            s ->
                PaperAlgorithm.classic(s)
                    .row(system, "operations", Interval.exact((double) count(system, s)), 0));
  }

  private static Claim claim(Published published) {
    SystemSize system = published.system();
    int equal = 0;
    for (int row = 0; row < PERIODS.size(); row++) {
      List<Schedule> schedules = schedules(system, PERIODS.get(row));
      for (int column = 0; column < schedules.size(); column++) {
        equal += count(system, schedules.get(column)) == published.counts()[row][column] ? 1 : 0;
      }
    }
    int entries = PERIODS.size() * system.sketchSizes().size();
    return new Claim(
        "The table of operation counts follows from the formula",
        system.label(),
        equal + " of " + entries + " entries are equal",
        ClaimVerdict.of(equal == entries));
  }

  private static List<Schedule> schedules(SystemSize system, int period) {
    return system.sketchSizes().stream()
        .map(l -> new Schedule(period, SketchKind.GAUSSIAN, l, LAYERS))
        .toList();
  }

  private static long count(SystemSize system, Schedule schedule) {
    return schedule.operationCount(system.devices(), system.pilotLength());
  }
}

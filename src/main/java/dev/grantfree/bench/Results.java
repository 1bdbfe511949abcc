package dev.grantfree.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.grantfree.core.Text;
import dev.grantfree.study.output.TextTable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one run of the benchmark found. The parts of the benchmark add to its lists. */
public record Results(
    int format,
    String java,
    Limits limits,
    List<ContenderResult> rows,
    List<Target> targets,
    List<String> notes) {
  static Results start() {
    return new Results(
        1,
        Runtime.version().toString(),
        Limits.measure(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  public String toJson() {
    try {
      return new ObjectMapper()
              .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
              .writerWithDefaultPrettyPrinter()
              .writeValueAsString(this)
          + "\n";
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  public String toText() {
    List<String> parts = new ArrayList<>();
    parts.add(
        Text.format(
            "One core with %s on JDK %s: %.1f G multiply-adds/s, %.1f GB/s from memory.",
            limits.arithmetic(),
            java,
            limits.multiplyAddsPerSecond() / 1e9,
            limits.bytesPerSecond() / 1e9));
    if (!rows.isEmpty()) {
      parts.add(
          table(
              List.of(
                  "Cell",
                  "Algorithm",
                  "Engine",
                  "NMSE dB",
                  "Missed",
                  "One us",
                  "of peak",
                  "Batched us",
                  "of peak"),
              rows.stream().map(this::cells)));
    }
    if (!targets.isEmpty()) {
      parts.add(
          table(List.of("Work", "Measured", "Target", ""), targets.stream().map(Results::cells)));
    }
    if (!notes.isEmpty()) {
      parts.add(String.join("\n", notes));
    }
    return String.join("\n\n", parts);
  }

  void add(Target target) {
    targets.add(target);
  }

  private List<String> cells(ContenderResult row) {
    return List.of(
        row.cell(),
        row.algorithm(),
        row.engine(),
        row.nmseDb() == null ? "" : Text.format("%7.1f", row.nmseDb()),
        row.missed() == null ? "" : Text.format("%5.2f%%", 100 * row.missed()),
        Text.format("%7.0f", row.singleMicros()),
        shareOfPeak(row.multiplyAdds(), row.singleMicros()),
        Text.format("%7.0f", row.batchedMicros()),
        shareOfPeak(row.multiplyAdds(), row.batchedMicros()));
  }

  private static List<String> cells(Target target) {
    return List.of(
        target.work(),
        Text.format("%.2f %s", target.measured(), target.unit()),
        Text.format("%s %s", target.floor() ? ">=" : "<=", Math.rint(100 * target.goal()) / 100),
        target.met() ? "met" : "MISSED");
  }

  private String shareOfPeak(@Nullable Double multiplyAdds, double micros) {
    return multiplyAdds == null
        ? ""
        : Text.format("%4.0f%%", 1e8 * multiplyAdds / micros / limits.multiplyAddsPerSecond());
  }

  private static String table(List<String> headings, Stream<List<String>> lines) {
    return TextTable.of(Stream.concat(Stream.of(headings), lines).toList());
  }
}

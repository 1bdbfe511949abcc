package dev.grantfree.compare;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.TextFiles;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.measure.Measure;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.EarlierReleases;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A run's folder, of any release, finished or not. Its scenario is not checked, as the files and
 * classes that it names may be gone.
 *
 * @param settings with this build's defaults for those that were added since
 */
record StoredRun(String name, Path folder, Config settings, JsonNode summary) {
  private static final int FORMAT = 1;
  private static final Config DEFAULTS = ConfigFactory.parseString(Scenario.of().render());
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  static StoredRun read(String name, Path folder) {
    if (!Files.isDirectory(folder)) {
      String cause =
          Files.exists(folder)
              ? " is a file; name the run's folder."
              : ": there is no such folder.";
      throw new BadInputException(folder + cause);
    }
    if (Files.exists(folder.resolve("study.json"))) {
      throw new BadInputException(
          folder + " is a study's folder, not a run's; its report.html compares its points.");
    }
    for (String file : List.of("summary.json", "scenario.conf")) {
      if (!Files.exists(folder.resolve(file))) {
        throw new BadInputException(folder + " is not a run's folder: it has no " + file + ".");
      }
    }
    JsonNode summary = summary(folder.resolve("summary.json"));
    return new StoredRun(
        name,
        folder,
        ConfigFile.resolve(ConfigFile.read(folder.resolve("scenario.conf"))).withFallback(DEFAULTS),
        summary);
  }

  boolean complete() {
    return summary.path("complete").asBoolean();
  }

  /** The figure at a JSON pointer; NaN if there is none. */
  double number(String pointer) {
    JsonNode node = summary.at(pointer);
    return node.isNumber() && Double.isFinite(node.asDouble()) ? node.asDouble() : Double.NaN;
  }

  double value(Measure measure) {
    String field = measure.summaryPointer();
    double value =
        summary.at(field).isMissingNode()
            ? EarlierReleases.summaryFigure(field, this::number)
            : number(field);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static JsonNode summary(Path file) {
    JsonNode summary;
    try {
      summary = JSON.readTree(TextFiles.read(file));
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      throw new BadInputException(file + line + ": the file is damaged, as it is not JSON.", e);
    }
    int format = summary.path("format").asInt();
    if (format > FORMAT) {
      throw BadInputException.formatted(
          "%s has format %s, from a later grantfree; this one reads %s.", file, format, FORMAT);
    }
    if (format < FORMAT || !summary.at("/slots/offered").isNumber()) {
      throw new BadInputException(file + " is not a run's summary: it lacks format or slots.");
    }
    return summary;
  }
}

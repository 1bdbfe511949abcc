package dev.grantfree.cluster.protocol;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.typesafe.config.ConfigUtil;
import dev.grantfree.study.sweep.Trial;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Work whose result follows from its scenario, so that any node can do it again.
 *
 * @param inputs for each setting that names a file, its new value relative to the {@link
 *     InputArchive}
 */
public record Job(String scenarioText, Map<String, String> inputs, Work work) {
  /** What to do with the scenario. */
  @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
  public sealed interface Work {}

  public record CellBatch(List<Integer> indices, boolean listsPackets) implements Work {}

  /** Its scenario gives way to the job's, which names the node's copies of the files. */
  public record OneTrial(Trial trial) implements Work {}

  /** The scenario for a node that has unpacked the archive in {@code folder}. */
  public String scenarioTextIn(Path folder) {
    StringBuilder text = new StringBuilder(scenarioText);
    inputs.forEach(
        (key, name) ->
            text.append("\n" + key + " = " + ConfigUtil.quoteString(folder + "/" + name)));
    return text.toString();
  }
}

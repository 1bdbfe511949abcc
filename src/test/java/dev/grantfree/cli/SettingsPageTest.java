package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Holds docs/scenarios.md to reference.conf. */
class SettingsPageTest {
  private static final Pattern CODE = Pattern.compile("`(.*?)`");
  private static final Pattern BLOCK = Pattern.compile("#+ `([\\w.-]+)`");

  private final Map<String, String> defaults =
      Setting.all().stream().collect(Collectors.toMap(Setting::key, Setting::defaultValue));

  @Test
  void eachDefaultInItsTablesIsTheRealOne() throws IOException {
    Map<String, String> stated = new HashMap<>();
    String block = "";
    boolean inDefaults = false;
    for (String line : Files.readAllLines(Path.of("docs", "scenarios.md"))) {
      if (line.startsWith("#")) {
        Matcher heading = BLOCK.matcher(line);
        block = heading.matches() ? heading.group(1) + "." : "";
      }
      inDefaults = line.startsWith("| Key | Default |") || (inDefaults && line.startsWith("|"));
      if (inDefaults && line.startsWith("| `")) {
        String[] cells = line.split("\\|");
        List<String> keys = CODE.matcher(cells[1]).results().map(key -> key.group(1)).toList();
        String[] values = cells[2].strip().replace("`", "").replace('−', '-').split(", ");
        for (int i = 0; i < keys.size(); i++) {
          String value = values[Math.min(i, values.length - 1)];
          stated.put(block + keys.get(i), cells[2].strip().equals("none") ? "null" : value);
        }
      }
    }

    assertThat(stated).hasSizeGreaterThan(50);
    assertThat(defaults).containsAllEntriesOf(stated);
  }

  @Test
  void eachSettingIsNamedThereOrOnThePageOfItsBlock() throws IOException {
    StringBuilder pages = new StringBuilder();
    for (String page : List.of("scenarios.md", "logs.md", "access.md")) {
      pages.append(Files.readString(Path.of("docs", page)));
    }

    assertThat(defaults.keySet())
        .allSatisfy(
            key ->
                assertThat(
                        Pattern.compile("[`.]" + key.substring(key.lastIndexOf('.') + 1) + "[` ]")
                            .matcher(pages)
                            .find())
                    .as(key)
                    .isTrue());
  }

  @Test
  void eachSettingSaysWhatItMeans() {
    assertThat(Setting.all()).filteredOn(setting -> setting.meaning().isEmpty()).isEmpty();
  }
}

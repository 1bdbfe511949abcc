package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.scenario.Defaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Holds the manual and the settings command to reference.conf. */
class SettingsPageTest {
  private static final Pattern CODE = Pattern.compile("`(.*?)`");
  private static final Pattern WHOLE_KEY =
      Pattern.compile(
          "(?:`|--set '?)((?:cell|traffic|access|data|receiver|trainer|dashboard|expect)\\.[a-z][a-z\\d.-]*[a-z\\d])[`= ]");

  private final Map<String, String> defaults =
      Setting.all().stream().collect(Collectors.toMap(Setting::key, Setting::defaultValue));

  @Test
  void eachDefaultInItsTablesIsTheRealOne() throws IOException {
    Map<String, String> stated = new HashMap<>();

    boolean inDefaults = false;
    for (String line : Files.readAllLines(Path.of("docs", "scenarios.md"))) {

      inDefaults = line.startsWith("| Key | Default |") || (inDefaults && line.startsWith("|"));
      if (inDefaults && line.startsWith("| `")) {
        String[] cells = line.split("\\|");
        List<String> keys = CODE.matcher(cells[1]).results().map(key -> key.group(1)).toList();
        String[] values = cells[2].strip().replace("`", "").split(", ");
        for (int i = 0; i < keys.size(); i++) {
          String value = values[Math.min(i, values.length - 1)];
          stated.put(keys.get(i), value);
        }
      }
    }

    assertThat(stated).hasSizeGreaterThan(20);
    assertThat(defaults).containsAllEntriesOf(stated);
  }

  @Test
  void theSettingsCommandPrintsEachSetting() {
    assertThat(Invocation.succeeding("settings").out())
        .contains(defaults.keySet().stream().map(key -> key + " = ").toList());
  }

  @Test
  void eachKeyThatTheManualNamesIsASettingOrABlock() throws IOException {
    StringBuilder pages = new StringBuilder();
    for (Path page : ManualLinksTest.pages().toList()) {
      pages.append(Files.readString(page));
    }
    List<String> noSettings = List.of("cell.conf", "cell.reset", "cell.work");

    assertThat(WHOLE_KEY.matcher(pages).results().map(key -> key.group(1)).distinct())
        .hasSizeGreaterThan(50)
        .allMatch(key -> Defaults.all().hasPathOrNull(key) || noSettings.contains(key));
  }

  @Test
  void eachSettingSaysWhatItMeans() {
    assertThat(Setting.all()).filteredOn(setting -> setting.meaning().isEmpty()).isEmpty();
  }
}

package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.io.config.Section;
import dev.grantfree.study.StudyFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Expands a study's variants and grids into checked points. From weak to strong: the scenario, the
 * study's grid, a variant, its grid. A key given with {@code --set} is no longer swept.
 */
final class Points {
  private static final int MOST_POINTS = 10_000;

  private record Variant(String name, Config fixed, Grid grid) {}

  private final StudyFile file;
  private final Mode mode;
  private final Config base;
  private final Config pinned;

  private Points(StudyFile file, Mode mode) {
    this.file = file;
    this.mode = mode;
    this.base = file.settings().withoutPath("study");
    this.pinned = file.overrides().withoutPath("study");
  }

  static List<Point> of(StudyFile file, Mode mode) {
    return new Points(file, mode).expand();
  }

  private List<Point> expand() {
    List<Variant> variants = variants();
    if (variants.stream().mapToDouble(variant -> variant.grid.size()).sum() > MOST_POINTS) {
      throw file.block().problem("grid", "has more than " + MOST_POINTS + " points, the limit");
    }
    for (String key : FlatSettings.of(pinned).keySet()) {
      if (variants.stream().allMatch(variant -> variant.fixed.hasPath(key))) {
        throw new BadInputException(
            "--set "
                + key
                + " would do nothing, as every variant sets it. Change it in a variant,"
                + " with --set study.variants.NAME."
                + key
                + "=VALUE.");
      }
    }
    List<Point> points = new ArrayList<>();
    for (Variant variant : variants) {
      variant.grid.combinations().forEach(steps -> points.add(point(variant, steps)));
    }
    return points;
  }

  private List<Variant> variants() {
    Config study = file.settings().getConfig("study");
    Grid shared = Grid.read(file.block(), study);
    if (!file.block().has("variants")) {
      return List.of(new Variant("", ConfigFactory.empty(), shared.without(pinned)));
    }
    Section all = file.block().section("variants");
    List<Variant> variants = new ArrayList<>();
    for (Map.Entry<String, ConfigValue> entry :
        FlatSettings.inFileOrder(study.getObject("variants").entrySet())) {
      if (entry.getValue().valueType() != ConfigValueType.NULL) {
        String path = ConfigUtil.joinPath(entry.getKey());
        Section section = all.section(path);
        Config own = study.getConfig("variants").getConfig(path);
        Config fixed = own.withoutPath("grid");
        Grid grid = shared.without(fixed).refinedBy(Grid.read(section, own)).without(pinned);
        variants.add(new Variant(entry.getKey(), fixed, grid));
      }
    }
    if (variants.isEmpty()) {
      throw file.block().problem("variants", "needs at least one variant");
    }
    return variants;
  }

  private Point point(Variant variant, List<Config> steps) {
    Config changes = variant.fixed;
    for (Config step : steps) {
      changes = step.withFallback(changes);
    }
    Workload workload = Workload.of(mode, changes.withFallback(base), file);
    steps.forEach(this::refuseIdleKeys);
    List<Map<String, String>> labels =
        steps.stream().map(FlatSettings::of).filter(step -> !step.isEmpty()).toList();
    return new Point(variant.name, FlatSettings.of(variant.fixed), labels, workload);
  }

  private void refuseIdleKeys(Config step) {
    for (String key : FlatSettings.of(step).keySet()) {
      if (!mode.reads(key) && !Capacity.reads(file, key)) {
        throw Section.of(step)
            .problem(key, "is swept, but has no effect with study.mode = " + Names.of(mode));
      }
    }
  }
}

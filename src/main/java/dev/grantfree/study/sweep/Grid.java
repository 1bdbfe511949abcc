package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import dev.grantfree.io.config.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Axes whose every combination is a point. An axis is a list of steps, and a step sets one key, or
 * under {@code cases} several together.
 */
record Grid(List<List<Config>> axes) {
  static final Grid EMPTY = new Grid(List.of());

  private static final String CASES = "cases";

  /** The {@code grid} of {@code owner}, whose raw settings are {@code settings}. */
  static Grid read(Section owner, Config settings) {
    if (!owner.has("grid")) {
      return EMPTY;
    }
    Section section = owner.section("grid");
    Config grid = settings.getConfig("grid");
    List<List<Config>> axes = new ArrayList<>();
    for (Map.Entry<String, ConfigValue> entry : FlatSettings.inFileOrder(grid.entrySet())) {
      String key = entry.getKey();
      List<Config> steps = key.equals(CASES) ? cases(section, grid) : steps(key, entry.getValue());
      if (steps.isEmpty()) {
        throw section.problem(key, "needs at least one value");
      }
      axes.add(steps.stream().distinct().toList());
    }
    return new Grid(axes);
  }

  /** This grid without the keys that {@code inner} sweeps, and then the axes of {@code inner}. */
  Grid refinedBy(Grid inner) {
    Grid outer = this;
    for (List<Config> axis : inner.axes) {
      for (Config step : axis) {
        outer = outer.without(step);
      }
    }
    List<List<Config>> all = new ArrayList<>(outer.axes);
    all.addAll(inner.axes);
    return new Grid(all);
  }

  /** This grid without the keys that {@code fixed} sets. */
  Grid without(Config fixed) {
    return new Grid(
        axes.stream()
            .map(axis -> axis.stream().map(step -> without(step, fixed)).distinct().toList())
            .toList());
  }

  double size() {
    return axes.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
  }

  /** One step from each axis; the last axis turns fastest. */
  List<List<Config>> combinations() {
    List<List<Config>> combinations = List.of(List.of());
    for (List<Config> axis : axes) {
      List<List<Config>> longer = new ArrayList<>();
      for (List<Config> start : combinations) {
        for (Config step : axis) {
          List<Config> combination = new ArrayList<>(start);
          combination.add(step);
          longer.add(combination);
        }
      }
      combinations = longer;
    }
    return combinations;
  }

  private static List<Config> steps(String key, ConfigValue values) {
    List<ConfigValue> list = values instanceof ConfigList several ? several : List.of(values);
    return list.stream().map(value -> value.atPath(key)).toList();
  }

  private static List<Config> cases(Section section, Config grid) {
    var unused = section.sections(CASES); // Refuses anything but a list of blocks.
    return List.copyOf(grid.getConfigList(CASES));
  }

  private static Config without(Config step, Config fixed) {
    Config rest = step;
    for (Map.Entry<String, ConfigValue> entry : fixed.entrySet()) {
      rest = rest.withoutPath(entry.getKey());
    }
    return rest;
  }
}

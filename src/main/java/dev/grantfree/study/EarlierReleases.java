package dev.grantfree.study;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.receiver.unfolded.FixedSettings;
import dev.grantfree.scenario.Scenario;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * All that is needed only to open what release 0.1.0 stored. Commit 450aaf5 is called the first
 * release here: its study folders name it in their settings.
 */
public final class EarlierReleases {

  /** Tells of {@link #withFirstReleasesAuto} in a study's report. */
  public static final String AUTO_NOTE =
      "As release 0.1.0 started this folder, auto stood for P=2, l=m/2, a Gaussian sketch, T=20.";

  private static final String VERSION = "grantfree's version";
  private static final String WARM_UP = "study.warm-up";

  private EarlierReleases() {}

  /** The scenario with {@code auto} as the first release's studies took it. */
  public static Scenario withFirstReleasesAuto(Scenario scenario) {
    FixedSettings fixed = FixedSettings.read(scenario.detectorSettings());
    return scenario
        .with("receiver.period", fixed.period().orElse(2))
        .with("receiver.layers", fixed.layers().orElse(20));
  }

  /** A figure that the first release's summary.json gave only in its parts; NaN for any other. */
  public static double summaryFigure(String pointer, ToDoubleFunction<String> stored) {
    return switch (pointer) {
      case "/on_time" ->
          stored.applyAsDouble("/slots/on_time") / stored.applyAsDouble("/slots/offered");
      case "/delivered" ->
          stored.applyAsDouble("/packets/delivered") / stored.applyAsDouble("/packets/generated");
      case "/latency_p99_ms" -> stored.applyAsDouble("/latency_ms/p99");
      case "/access_delay_p99_ms" -> stored.applyAsDouble("/access_delay_ms/p99");
      default -> Double.NaN;
    };
  }

  /** Takes the first release's name out of a study's settings; empty if a later one wrote them. */
  static String removeBuild(Map<String, String> settings) {
    String version = settings.remove(VERSION);
    String origin = "built from source".equals(version) ? " (built from source)" : "";
    return version == null ? "" : "grantfree 0.1.0" + origin;
  }

  /** The first release did not store its defaults in a study's folder. */
  static Config firstReleasesDefaults() {
    return ConfigFactory.parseResources(EarlierReleases.class, "defaults-0.1.0.conf");
  }

  /** A cell study whose settings name no warm-up was started by a build that counted every slot. */
  static Config withWarmUp(Config defaults, Map<String, String> settings) {
    return "cell".equals(settings.get("study.mode")) && !settings.containsKey(WARM_UP)
        ? defaults.withValue(WARM_UP, ConfigValueFactory.fromAnyRef(0))
        : defaults;
  }
}

package dev.grantfree.receiver.unfolded;

import dev.grantfree.io.config.Section;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/**
 * The paper's six algorithms: three schedules, each with classic or learned parameters.
 *
 * @param period P, if the algorithm fixes it
 */
public record IstaFamily(String name, boolean learns, OptionalInt period)
    implements DetectorFactory {
  private static final OptionalInt EXACT = OptionalInt.of(1);
  private static final OptionalInt SKETCHED = OptionalInt.of(Schedule.NEVER_EXACT);

  public static final IstaFamily ISTA = new IstaFamily("ista", false, EXACT);
  public static final IstaFamily SKETCHED_ISTA = new IstaFamily("sketched-ista", false, SKETCHED);
  public static final IstaFamily PSISTA = new IstaFamily("psista", false, OptionalInt.empty());
  public static final IstaFamily DU_ISTA = new IstaFamily("du-ista", true, EXACT);
  public static final IstaFamily DU_SKETCHED_ISTA =
      new IstaFamily("du-sketched-ista", true, SKETCHED);
  public static final IstaFamily DU_PSISTA = new IstaFamily("du-psista", true, OptionalInt.empty());

  @Override
  public Set<String> settings() {
    Set<String> settings =
        new HashSet<>(Set.of(LAYERS, STOP_EARLY, THRESHOLD, REFIT, MODEL, KERNEL, SERVING));
    if (period.isEmpty()) {
      settings.add("receiver.period");
    }
    if (!period.equals(EXACT)) {
      settings.addAll(Set.of("receiver.sketch", "receiver.sketch-size"));
    }
    if (learns) {
      settings.add("trainer.recipe");
    }
    return settings;
  }

  @Override
  public void check(Section settings, int pilotLength) {
    FixedSettings fixed = FixedSettings.read(settings);
    boolean inUse = settings.text("receiver.algorithm").equals(name);
    fixed.check(
        settings,
        pilotLength,
        inUse && period.orElse(fixed.period().orElse(1)) == Schedule.NEVER_EXACT);
  }

  @Override
  public Optional<String> limitation(CellOutline cell) {
    return Optional.of(
            "above an SNR of 50 dB, its NMSE on a varying channel can stay far above the oracle's")
        .filter(any -> cell.variesAtExtremeSnr());
  }

  @Override
  public Map<String, String> overridden(Section settings) {
    Map<String, String> reasons = new HashMap<>();
    if (settings.has(MODEL)) {
      ListUtils.union(FixedSettings.OF_THE_MODEL, List.of(REFIT))
          .forEach(key -> reasons.put(key, "with receiver.model, which decides it"));
    }
    FixedSettings fixed = FixedSettings.read(settings);
    if (period.isEmpty() && fixed.period().equals(EXACT)) {
      fixed
          .sketch()
          .ifPresent(any -> reasons.putIfAbsent("receiver.sketch", "with receiver.period = 1"));
      fixed
          .sketchSize()
          .ifPresent(
              any -> reasons.putIfAbsent("receiver.sketch-size", "with receiver.period = 1"));
    }
    return reasons;
  }

  @Override
  public List<Configuration> candidates(Section settings, CellOutline cell) {
    if (settings.has(MODEL)) {
      ModelFile file = ModelFile.read(settings.path(MODEL));
      Model model =
          file.model()
              .stoppingEarly(DetectorFactory.stopsEarly(settings, file.model().stopsEarly()));
      return List.of(
          GivenConfiguration.of(this, new ModelFile(file.name(), model, file.trainedFor())));
    }
    FixedSettings fixed = FixedSettings.read(settings);
    PosteriorCandidates posterior = new PosteriorCandidates(this, fixed, cell);
    if (fixed.threshold().equals(Optional.of(ThresholdRule.POSTERIOR))) {
      return posterior.configurations();
    }
    List<Configuration> soft = new SoftThresholdCandidates(this, fixed, cell).configurations();
    // The other five algorithms serve for comparison, so auto keeps them as the paper has them.
    boolean mayChoose = equals(DU_PSISTA) && fixed.threshold().isEmpty() && fixed.allowPosterior();
    if (!mayChoose || !posterior.worthTrying()) {
      return soft;
    }
    return Stream.concat(
            soft.stream().filter(any -> !posterior.unrivalled()),
            posterior.configurations().stream())
        .toList();
  }
}

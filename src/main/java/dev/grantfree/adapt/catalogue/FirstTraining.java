package dev.grantfree.adapt.catalogue;

import dev.grantfree.link.CacheKeys;
import dev.grantfree.link.ModelCache;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Detectors;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.ModelFile;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Makes the catalogue that a run starts with, from the cache or by training on all cores. */
public final class FirstTraining {
  private static final double TRAINING_SHARE = 0.8;

  private final Scenario scenario;
  private final Kernel kernel;
  private final ModelCache cache;

  public FirstTraining(Scenario scenario, Kernel kernel, ModelCache cache) {
    this.scenario = scenario;
    this.kernel = kernel;
    this.cache = cache;
  }

  public Catalogue run(TrainingProgress progress) {
    List<CatalogueEntry> entries =
        scenario
            .receiver()
            .model()
            .map(file -> given(file, progress))
            .orElseGet(() -> trained(progress));
    return new Catalogue(kernel, scenario.conditions(), entries);
  }

  private List<CatalogueEntry> given(Path file, TrainingProgress progress) {
    Model model = ModelFile.read(file).modelFor(kernel);
    TrainedDetector prepared = TrainedDetector.of(kernel, model);
    Profiler profiler = profiler(model.schedule().layers());
    return Jobs.run(
        List.of(model),
        any -> 1,
        (any, ofJob) ->
            new CatalogueEntry(
                Configuration.learned(model.schedule(), model.refitRounds()),
                prepared,
                profiler.profile(prepared, ofJob),
                null),
        progress);
  }

  private List<CatalogueEntry> trained(TrainingProgress progress) {
    List<Candidate> candidates = Candidates.of(scenario);
    Profiler profiler =
        profiler(candidates.stream().mapToInt(Candidate::layers).max().orElseThrow());
    CacheKeys keys = new CacheKeys(kernel);
    return Jobs.run(
        candidates,
        Candidate::layers,
        (candidate, ofJob) -> entry(candidate, keys, profiler, ofJob),
        progress);
  }

  private CatalogueEntry entry(
      Candidate candidate, CacheKeys keys, Profiler profiler, Progress progress) {
    Conditions conditions = candidate.trainingConditions(scenario.conditions(), kernel.uplink());
    double training = candidate.learned() ? TRAINING_SHARE : 0;
    Preparation setting =
        new Preparation(
            kernel,
            conditions,
            scenario.seed(),
            (share, loss) -> progress.stepped(training * share, loss));
    Configuration configuration = candidate.configuration();
    TrainedDetector prepared =
        candidate.learned()
            ? cached(configuration, setting, keys)
            : Detectors.prepare(configuration, setting);
    Profile profile =
        profiler.profile(
            prepared, (share, loss) -> progress.stepped(training + (1 - training) * share, loss));
    return new CatalogueEntry(
        configuration, prepared, profile, new CatalogueEntry.Origin(candidate, conditions, false));
  }

  private TrainedDetector cached(Configuration configuration, Preparation setting, CacheKeys keys) {
    String key = keys.of(configuration, setting);
    Optional<Model> found = cache.find(key);
    if (found.isPresent()) {
      return TrainedDetector.of(kernel, found.get());
    }
    TrainedDetector prepared = Detectors.prepare(configuration, setting);
    Optional.ofNullable(prepared.model()).ifPresent(model -> cache.store(key, model));
    return prepared;
  }

  private Profiler profiler(int deepest) {
    return new Profiler(
        new Preparation(kernel, scenario.conditions(), scenario.seed()),
        scenario.receiver().falseAlarm(),
        deepest);
  }
}

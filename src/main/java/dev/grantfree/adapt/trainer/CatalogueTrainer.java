package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.FirstTraining;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.link.ModelCache;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.scenario.CellSettings;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Makes and remakes the catalogues of one run. All its cells share it. */
public final class CatalogueTrainer {
  private static final int REMEMBERED_RETRAININGS = 64;

  private record Request(
      Catalogue inService, Kernel kernel, Conditions conditions, int favourite) {}

  private final Scenario scenario;
  private final Preparation firstBelief;
  private final ReceiverBuilder builder;
  private final Retraining retraining;
  private final Map<Request, Retraining.Outcome> remembered = new LinkedHashMap<>();
  private final Map<Integer, Catalogue> retrained = new ConcurrentHashMap<>();

  /**
   * {@code kernel} is for the scenario's uplink, and draws its sketches from the scenario's seed.
   */
  public CatalogueTrainer(Scenario scenario, Kernel kernel) {
    this(scenario, kernel, ModelCache.ofUser(), Retraining::learn);
  }

  CatalogueTrainer(Scenario scenario, Kernel kernel, ModelCache cache, Retraining.Learner learner) {
    this.scenario = scenario;
    this.firstBelief = scenario.believed(kernel);
    this.builder = scenario.receiverBuilder().withCache(cache);
    this.retraining = new Retraining(scenario.receiver().falseAlarm(), scenario.seed(), learner);
  }

  /** The heap that the kernel takes with the sketches of the scenario's catalogue. */
  public static long bytesNeeded(Scenario scenario) {
    CellSettings cell = scenario.cell();
    int[] sketchSizes =
        scenario.receiverBuilder().ladder(scenario.outline()).stream()
            .map(Configuration::schedule)
            .filter(schedule -> schedule.period() != 1 && schedule.sketch().copiesMatrix())
            .map(schedule -> Map.entry(schedule.sketch(), schedule.sketchSize()))
            .distinct()
            .mapToInt(Map.Entry::getValue)
            .toArray();
    return Kernel.bytesNeeded(
        scenario.receiver().kernel(),
        cell.devices(),
        cell.pilotLength(),
        cell.complex(),
        sketchSizes);
  }

  /** The catalogue to start with. An interrupt ends this with a CancellationException. */
  public Catalogue catalogue(TrainingProgress progress) {
    return FirstTraining.run(builder, firstBelief, progress);
  }

  /** A new one, for one cell. */
  public TrainingSchedule roundClock() {
    long period = Math.max(1, scenario.trainer().every().dividedBy(scenario.slot()));
    return new TrainingSchedule(scenario.trainer().enabled(), period);
  }

  /**
   * Works through a round on the calling thread, within {@code cpuShare} of a core. Equal rounds
   * give equal results. An interrupt ends this with a CancellationException.
   */
  public synchronized TrainingResult train(TrainingRequest round, double cpuShare) {
    Progress pacer = new CpuThrottle(cpuShare);
    Catalogue inService = round.inService();
    Optional<ConditionsEstimate> survey =
        ConditionsEstimate.of(kernel, round.observations(), inService.conditions(), pacer);
    Optional<Conditions> estimate = survey.map(ConditionsEstimate::conditions);
    Conditions conditions =
        survey
            .map(found -> Drift.revise(inService.conditions(), found, kernel.uplink()))
            .orElse(inService.conditions());
    if (conditions.equals(inService.conditions())
        && inService.entries().stream().noneMatch(CatalogueEntry::stale)) {
      return new TrainingResult(inService, estimate, 0, false);
    }
    if (remembered.size() > REMEMBERED_RETRAININGS) {
      remembered.remove(remembered.keySet().iterator().next());
    }
    Retraining.Outcome outcome =
        remembered.computeIfAbsent(
            new Request(inService, conditions, round.favourite()),
            request ->
                retraining.run(
                    request.inService(), request.conditions(), request.favourite(), pacer));
    return new TrainingResult(outcome.catalogue(), estimate, outcome.swaps(), false);
  }

  /** Notes that a cell has swapped a better model in, and now serves from {@code catalogue}. */
  public void swappedIn(int cell, Catalogue catalogue) {
    retrained.put(cell, catalogue);
  }

  /** Writes the models of each cell that has swapped any to a folder such as {@code cell-0}. */
  public void writeRetrained(Path folder) {
    retrained.forEach((cell, catalogue) -> catalogue.writeModels(folder.resolve("cell-" + cell)));
  }
}

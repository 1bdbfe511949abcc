package dev.grantfree.adapt;

import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.adapt.catalogue.Profile;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Small cells, and entries whose figures are made up. */
public final class Fixtures {
  public static final double USUAL_SENDERS = 10;
  public static final double CROWDED_SENDERS = 60;
  static final double USUAL_THRESHOLD = 11;
  public static final double CROWDED_THRESHOLD = 15;

  private static final Loads LOADS = new Loads(List.of(USUAL_SENDERS, CROWDED_SENDERS), 0);

  private static final ReceiverBelief BELIEF = TestCell.belief(small());

  private Fixtures() {}

  public static Scenario small(String... overrides) {
    return Scenario.of(
            "clock=virtual", "cell.devices=256", "cell.pilot-length=128", "dashboard.enabled=off")
        .with(Assignments.parse(List.of(overrides)));
  }

  public static List<Matrix> observations(Uplink uplink, Conditions conditions, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            slot -> SlotGenerator.draw(uplink, conditions, Rng.of(7, "seen", slot)).observation())
        .toList();
  }

  /** The entry, but that it misses this share of a thousand senders. */
  public static CatalogueEntry missing(CatalogueEntry entry, double missed) {
    Validation was = entry.profile().at(0);
    Validation usual =
        new Validation(
            was.nmseDb(),
            was.threshold(),
            missed,
            1000,
            was.meanWork(),
            was.highWork(),
            0,
            missed,
            true,
            0);
    return entry.with(entry.detector(), new Profile(LOADS, List.of(usual, usual), usual), true);
  }

  /** The entry, but that its slow slots take so much. */
  public static CatalogueEntry taking(CatalogueEntry entry, long highWork) {
    Validation was = entry.profile().at(0);
    Validation usual =
        new Validation(
            was.nmseDb(), was.threshold(), 0, 1000, was.meanWork(), highWork, 0, 0, true, 0);
    return entry.with(entry.detector(), new Profile(LOADS, List.of(usual, usual), usual), true);
  }

  /** It takes {@code work} in a usual slot, and twice that in a crowded one. */
  public static CatalogueEntry entry(int layers, double work, double usualDb, double crowdedDb) {
    Validation usual =
        new Validation(usualDb, USUAL_THRESHOLD, 0, 1000, work, (long) work, 0, 0, true, 0);
    Validation crowded =
        new Validation(crowdedDb, CROWDED_THRESHOLD, 0, 1000, 2 * work, (long) work, 0, 0, true, 0);
    return new CatalogueEntry(
        IstaConfiguration.learned(Schedule.exact(layers), 0),
        new TrainedDetector(BELIEF, null, () -> (observation, estimate) -> estimate.fail(0)),
        new Profile(LOADS, List.of(usual, crowded), usual),
        null);
  }

  /** A scenario of the {@code simulation} folder, on the virtual clock. */
  public static Scenario shipped(String name, String... overrides) {
    List<String> settings = new ArrayList<>(List.of("clock=virtual", "dashboard.enabled=off"));
    settings.addAll(List.of(overrides));
    return Scenario.load(Optional.of(Path.of("simulation", name + ".conf")), settings);
  }

  /** Runs the scenario, and returns its slots. */
  public static List<SlotRecord> run(Scenario scenario) {
    List<SlotRecord> slots = new ArrayList<>();
    Run.of(scenario)
        .observedBy(
            RunObserver.ofSlots(
                slot -> {
                  slots.add(slot);
                }))
        .execute();
    return slots;
  }
}

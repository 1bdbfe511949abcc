package dev.grantfree.adapt.catalogue;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.TrainedDetector;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One configuration of a catalogue, ready to run, with what validation found. Immutable. */
public final class CatalogueEntry {

  /**
   * What an entry's model was trained for.
   *
   * @param stale whether it is due for retraining: from a change in the cell until a retrained
   *     model fails to beat it
   */
  public record Origin(Conditions trainedOn, boolean stale) {}

  private final Configuration configuration;
  private final Choice choice;
  private final TrainedDetector detector;
  private final Profile profile;
  private final @Nullable Origin origin;

  /** {@code origin} is null unless the configuration is a {@link Learner}. */
  public CatalogueEntry(
      Configuration configuration,
      TrainedDetector detector,
      Profile profile,
      @Nullable Origin origin) {
    this.configuration = configuration;
    this.choice = configuration.choice();
    this.detector = detector;
    this.profile = profile;
    this.origin = origin;
  }

  public Configuration configuration() {
    return configuration;
  }

  public Choice choice() {
    return choice;
  }

  /** Validated at the usual load; NaN for an algorithm that only detects. */
  public double nmseDb() {
    Double nmseDb = profile.usual().nmseDb();
    return nmseDb == null ? Double.NaN : nmseDb;
  }

  /** The mean multiply-adds of a slot at the usual load. */
  public double work() {
    return profile.usual().meanWork();
  }

  public TrainedDetector detector() {
    return detector;
  }

  public Profile profile() {
    return profile;
  }

  public Optional<Origin> origin() {
    return Optional.ofNullable(origin);
  }

  public boolean stale() {
    return origin != null && origin.stale();
  }

  /** The same configuration with another detector or validation, and due for retraining or not. */
  public CatalogueEntry with(TrainedDetector newDetector, Profile newProfile, boolean stale) {
    return new CatalogueEntry(
        configuration,
        newDetector,
        newProfile,
        origin == null ? null : new Origin(origin.trainedOn(), stale));
  }

  @Override
  public String toString() {
    return choice.describe();
  }
}

package dev.grantfree.adapt.catalogue;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.TrainedDetector;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One configuration of a catalogue, ready to run, with what validation found. Immutable. */
public final class CatalogueEntry {
  /**
   * How an entry came to be.
   *
   * @param stale whether the trainer has yet to fail at bettering it, since the cell changed
   */
  public record Origin(Conditions trainedOn, boolean stale) {
    Origin withStale(boolean isStale) {
      return new Origin(trainedOn, isStale);
    }
  }

  private final Configuration choice;
  private final TrainedDetector prepared;
  private final Profile profile;
  private final @Nullable Origin origin;

  /** {@code origin} is null for the user's own model, which is never retrained. */
  public CatalogueEntry(
      Configuration choice, TrainedDetector prepared, Profile profile, @Nullable Origin origin) {
    this.choice = choice;
    this.prepared = prepared;
    this.profile = profile;
    this.origin = origin;
  }

  /** Such as "P=2 l=256 gaussian T=40". */
  public String label() {
    return schedule().label();
  }

  public Configuration choice() {
    return choice;
  }

  /** Validated at the everyday load; NaN for an algorithm that only detects. */
  public double nmseDb() {
    Double nmseDb = profile.usual().nmseDb();
    return nmseDb == null ? Double.NaN : nmseDb;
  }

  /** The mean multiply-adds of a slot at the everyday load. */
  public double work() {
    return profile.usual().meanWork();
  }

  /** A recovery for one thread. */
  public Recovery newRecovery() {
    return prepared.newRecovery();
  }

  public Schedule schedule() {
    return choice.schedule();
  }

  public TrainedDetector prepared() {
    return prepared;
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

  /** The same model, as validated for a cell that has changed. */
  public CatalogueEntry revalidated(Profile newProfile) {
    return new CatalogueEntry(
        choice, prepared, newProfile, origin == null ? null : origin.withStale(true));
  }

  /** The same entry, run by a receiver that believes in {@code setting}. */
  public CatalogueEntry believing(Preparation setting) {
    return new CatalogueEntry(choice, prepared.believing().apply(setting), profile, origin);
  }

  /** The same model, after it has held its place against a retrained one. */
  public CatalogueEntry confirmed() {
    return new CatalogueEntry(
        choice, prepared, profile, origin == null ? null : origin.withStale(false));
  }

  @Override
  public String toString() {
    return label();
  }
}

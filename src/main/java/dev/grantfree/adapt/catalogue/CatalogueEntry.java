package dev.grantfree.adapt.catalogue;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.unfolded.Model;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One configuration of a catalogue, ready to run, with what validation found. Immutable. */
public final class CatalogueEntry {
  /**
   * How an entry came to be.
   *
   * @param stale whether it is due for retraining: from a change in the cell until a retrained
   *     model fails to beat it
   */
  public record Origin(Conditions trainedOn, boolean stale) {
    Origin withStale(boolean isStale) {
      return new Origin(trainedOn, isStale);
    }
  }

  private final Configuration choice;
  private final TrainedDetector detector;
  private final Profile profile;
  private final @Nullable Origin origin;

  /** {@code origin} is null for the user's own model, which is never retrained. */
  public CatalogueEntry(
      Configuration choice, TrainedDetector detector, Profile profile, @Nullable Origin origin) {
    this.choice = choice;
    this.detector = detector;
    this.profile = profile;
    this.origin = origin;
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
    return detector.newRecovery();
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

  /** The same model, as validated for a cell that has changed. */
  public CatalogueEntry revalidated(Profile newProfile) {
    return new CatalogueEntry(
        choice, detector, newProfile, origin == null ? null : origin.withStale(true));
  }

  /** The same entry under another belief. A model is kept; a baseline is prepared anew. */
  public CatalogueEntry believing(
      ReceiverBelief belief, DetectorFactory factory, Progress progress) {
    Model model = detector.model();
    return new CatalogueEntry(
        choice,
        model == null
            ? factory.prepare(choice, belief, progress)
            : TrainedDetector.of(belief, model),
        profile,
        origin);
  }

  /** The same model, no longer due for retraining. */
  public CatalogueEntry confirmed() {
    return new CatalogueEntry(
        choice, detector, profile, origin == null ? null : origin.withStale(false));
  }

  @Override
  public String toString() {
    return choice.describe();
  }
}

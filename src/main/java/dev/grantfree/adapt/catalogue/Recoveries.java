package dev.grantfree.adapt.catalogue;

import dev.grantfree.core.IdentityCache;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;

/** One worker thread's recoveries, each made when its entry is first chosen. */
public final class Recoveries {
  private final IdentityCache<TrainedDetector, Recovery> made =
      new IdentityCache<>(TrainedDetector::newRecovery);

  public Recovery of(CatalogueEntry entry) {
    return made.get(entry.detector());
  }
}

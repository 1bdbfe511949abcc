package dev.grantfree.adapt.catalogue;

import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import java.util.IdentityHashMap;

/** One worker thread's recoveries, each made when its entry is first chosen. */
public final class Recoveries {
  // Retired models are not announced, so they go when there are too many.
  private static final int MOST = 32;

  private final IdentityHashMap<TrainedDetector, Recovery> made = new IdentityHashMap<>();

  public Recovery of(CatalogueEntry entry) {
    if (made.size() >= MOST && !made.containsKey(entry.prepared())) {
      made.clear();
    }
    return made.computeIfAbsent(entry.prepared(), TrainedDetector::newRecovery);
  }
}

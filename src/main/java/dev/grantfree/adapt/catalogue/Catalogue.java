package dev.grantfree.adapt.catalogue;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * All configurations that a receiver can run, validated on common slots. Immutable, so a swap is
 * atomic.
 */
public final class Catalogue {
  private final ReceiverBelief belief;

  private final List<CatalogueEntry> entries;

  public Catalogue(ReceiverBelief belief, List<CatalogueEntry> entries) {
    this.belief = belief;

    this.entries = List.copyOf(entries);
  }

  /**
   * Never empty. A retrained catalogue has the same configurations in the same order, unless its
   * ranks differ.
   */
  public List<CatalogueEntry> entries() {
    return entries;
  }

  /** The state of the cell that the entries were validated and calibrated for. */
  public Conditions conditions() {
    return belief.conditions();
  }

  /** The text of each model's file, by a name such as {@code P2-l256-gaussian-T40.json}. */
  public Map<String, String> modelFiles() {
    Map<String, String> files = new LinkedHashMap<>();
    for (CatalogueEntry entry : entries) {
      DetectorModel model = entry.detector().model();
      if (model != null) {
        files.put(
            model.name() + ".json",
            model.toJson(entry.origin().map(origin -> belief.with(origin.trainedOn()))));
      }
    }
    return files;
  }

  public ReceiverBelief belief() {
    return belief;
  }

  public Loads loads() {
    return entries.get(0).profile().loads();
  }

  /** The lowest validated error at the usual load, not in dB. */
  public double leastError() {
    return entries.stream()
        .mapToDouble(entry -> Profile.error(entry.profile().usual()))
        .min()
        .orElseThrow();
  }
}

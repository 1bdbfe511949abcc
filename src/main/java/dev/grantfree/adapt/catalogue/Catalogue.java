package dev.grantfree.adapt.catalogue;

import dev.grantfree.io.OutputFiles;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.ReceiverBelief;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** All that a receiver can run, validated on common slots. Immutable, so a swap is atomic. */
public final class Catalogue {
  private final ReceiverBelief belief;

  private final List<CatalogueEntry> entries;

  public Catalogue(ReceiverBelief belief, List<CatalogueEntry> entries) {
    this.belief = belief;

    this.entries = List.copyOf(entries);
  }

  /** Never empty. A retrained catalogue has the same configurations in the same order. */
  public List<CatalogueEntry> entries() {
    return entries;
  }

  /** The state of the cell that the entries were validated and calibrated for. */
  public Conditions conditions() {
    return belief.conditions();
  }

  /** Writes each model to a file such as {@code P2-l256-gaussian-T40.json}. Baselines have none. */
  public void writeModels(Path folder) {
    modelWriter().accept(folder);
  }

  /** Computes now all that {@link #writeModels} needs, and leaves only the writing for later. */
  public Consumer<Path> modelWriter() {
    Map<String, String> files = new LinkedHashMap<>();
    for (CatalogueEntry entry : entries) {
      DetectorModel model = entry.detector().model();
      if (model != null) {
        files.put(
            model.name() + ".json",
            model.toJson(entry.origin().map(origin -> belief.with(origin.trainedOn()))));
      }
    }
    return folder -> files.forEach((name, json) -> OutputFiles.write(folder.resolve(name), json));
  }

  public ReceiverBelief belief() {
    return belief;
  }

  public Loads loads() {
    return entries.get(0).profile().loads();
  }

  /** The lowest validated error at the everyday load, not in dB. */
  public double leastError() {
    return entries.stream()
        .mapToDouble(entry -> Profile.error(entry.profile().usual()))
        .min()
        .orElseThrow();
  }
}

package dev.grantfree.cluster.node;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.cell.observer.Change;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cluster.protocol.Event;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.TextFiles;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Turns what a node's run observes into events. */
record EventReporter(Outbox outbox, Path models) implements RunObserver {
  @Override
  public void onTraining(double fraction) {
    outbox.add(new Event.Training(fraction));
  }

  @Override
  public void onStart(RunInfo info) {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.list(models)) {
      files.forEach(file -> texts.put(file.getFileName().toString(), TextFiles.read(file)));
    } catch (IOException e) {
      throw FileErrors.reading(models, e);
    }
    outbox.add(new Event.Started(info, texts));
  }

  @Override
  public void onSlot(SlotRecord slot) {
    outbox.add(new Event.Slot(slot));
  }

  @Override
  public void onCatalogue(int cell, List<Rating> entries) {
    outbox.add(new Event.Ratings(cell, entries));
  }

  @Override
  public void onTrainerRound(TrainerRound round) {
    outbox.add(new Event.Retrained(round));
  }

  @Override
  public void onChange(Change change) {
    outbox.add(new Event.Changed(change));
  }
}

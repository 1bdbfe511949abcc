package dev.grantfree.view.report;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import dev.grantfree.receiver.Choice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How one cell stands: its latest slots, its catalogue, and what has been changed in it. */
final class CellState {
  static final int MOST_MARKS = 200;
  private static final int LATEST_SLOTS = 64;

  private final @Nullable Choice[] choices = new Choice[LATEST_SLOTS];
  private final Deque<Snapshot.Mark> changes = new ArrayDeque<>();
  private final Deque<Snapshot.Mark> swaps = new ArrayDeque<>();
  private final Deque<Snapshot.Belief> beliefs = new ArrayDeque<>();
  // The scenario's own, so they are few.
  private final List<Snapshot.Mark> notes = new ArrayList<>();
  private long allChanges;
  private long allSwaps;
  private int nextChoice;
  private List<Rating> catalogue = List.of();
  private @Nullable SlotRecord latest;
  private @Nullable SlotRecord shown;

  synchronized void add(SlotRecord slot) {
    latest = slot;
    if (slot.senders().length > 0 && (!slot.lost() || !showsRecentResult(slot))) {
      shown = slot;
    }
    choices[nextChoice] = slot.result().choice();
    nextChoice = (nextChoice + 1) % LATEST_SLOTS;
  }

  synchronized void setCatalogue(List<Rating> entries) {
    catalogue = List.copyOf(entries);
  }

  synchronized void addChange(Snapshot.Mark change) {
    keep(change, changes);
    allChanges++;
  }

  synchronized void addNote(Snapshot.Mark note) {
    notes.add(note);
  }

  synchronized List<Snapshot.Mark> notes() {
    return List.copyOf(notes);
  }

  synchronized void addSwap(Snapshot.Mark swap) {
    keep(swap, swaps);
    allSwaps++;
  }

  synchronized void addLearned(double time, TrainerRound.Learned learned) {
    if (beliefs.isEmpty()) {
      beliefs.add(new Snapshot.Belief(0, learned.before()));
    }
    keep(new Snapshot.Belief(time, learned.after()), beliefs);
  }

  synchronized List<Snapshot.Belief> beliefs() {
    return List.copyOf(beliefs);
  }

  synchronized List<Rating> catalogue() {
    return catalogue;
  }

  synchronized Snapshot.Marks changes() {
    return new Snapshot.Marks(List.copyOf(changes), allChanges - changes.size());
  }

  synchronized Snapshot.Marks swaps() {
    return new Snapshot.Marks(List.copyOf(swaps), allSwaps - swaps.size());
  }

  synchronized Optional<SlotRecord> latest() {
    return Optional.ofNullable(latest);
  }

  /** The latest slot with senders; a lost one only if none has been recovered lately. */
  synchronized Optional<SlotRecord> slotToShow() {
    return Optional.ofNullable(shown);
  }

  /** The commonest choice of the latest slots; the very last would flicker with the queue. */
  Optional<Choice> choiceInUse() {
    Map<Choice, Long> uses =
        Arrays.stream(latestChoices())
            .filter(Objects::nonNull)
            .collect(groupingBy(identity(), counting()));
    return uses.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  private synchronized @Nullable Choice[] latestChoices() {
    return choices.clone();
  }

  private boolean showsRecentResult(SlotRecord now) {
    return shown != null && !shown.lost() && now.slot() - shown.slot() < LATEST_SLOTS;
  }

  private static <T> void keep(T mark, Deque<T> marks) {
    if (marks.size() == MOST_MARKS) {
      marks.removeFirst();
    }
    marks.addLast(mark);
  }
}

package dev.grantfree.study.sweep;

import dev.grantfree.core.Rng;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.measure.ScoreHistogram;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.WeightedMisses;
import dev.grantfree.radio.TiltedSlots;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.StudyFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The weighted part of a trial: beside each plain slot, it recovers a tilted one. */
final class RareMisses {
  static final String KEY = "rare-misses";

  private final TrialReceiver receiver;
  private final double threshold;
  private final TiltedSlots slots;
  private final SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();
  private final WeightedMisses misses = new WeightedMisses();

  /** Of the plain slots that are not yet scored. */
  private final List<TiltedSlots.Weighted> plain = new ArrayList<>();

  private final List<TiltedSlots.Weighted> tilted = new ArrayList<>();
  private final List<SlotEvaluator.Task> tasks = new ArrayList<>();

  RareMisses(TrialReceiver receiver, double threshold) {
    this.receiver = receiver;
    this.threshold = threshold;
    Scenario scenario = receiver.scenario();
    this.slots = new TiltedSlots(receiver.truth(), scenario.conditions(), scenario.seed());
  }

  static boolean isAsked(StudyFile file) {
    return file.block().optional(KEY, file.block()::flag).orElse(false);
  }

  /** What keeps the scenario's misses from being weighted; it follows the word "with". */
  static Optional<String> obstacle(Scenario scenario) {
    if (scenario.isStateful()) {
      return Optional.of("a stateful detector");
    }
    return scenario.conditions().activity() > 0
        ? TiltedSlots.obstacle(scenario.cell().propagation(scenario.seed()))
        : Optional.of("no senders");
  }

  /** The study's usual slot with this index. */
  Transmission plainSlot(long index) {
    Scenario scenario = receiver.scenario();
    plain.add(slots.plain(scenario.testSeed(index)));
    TiltedSlots.Weighted other = slots.tilted(Rng.split(scenario.seed(), "tilted", index));
    tilted.add(other);
    // No two slots share a number, as a detector may take its random numbers from it.
    SlotPrior prior = SlotPrior.none(scenario.slots().orElseThrow() + index);
    tasks.add(new SlotEvaluator.Task(other.slot(), prior, threshold, 0));
    return plain.get(plain.size() - 1).slot();
  }

  /** Takes the evaluations of the plain slots since the last call. */
  void add(List<SlotEvaluator.Evaluation> ofPlain) {
    List<SlotEvaluator.Evaluation> ofTilted =
        evaluator.evaluate(receiver.recovery(), receiver.belief(), tasks);
    for (int i = 0; i < plain.size(); i++) {
      SlotScore one = ofPlain.get(i).score();
      SlotScore other = ofTilted.get(i).score();
      misses.add(one, plain.get(i).weight(), other, tilted.get(i).weight());
      slots.learn(plain.get(i), one.missed().length);
      slots.learn(tilted.get(i), other.missed().length);
    }
    plain.clear();
    tilted.clear();
    tasks.clear();
  }

  WeightedMisses.Result result(List<ScoreHistogram> ofPlain) {
    return misses.result(ofPlain, receiver.scenario().receiver().falseAlarm());
  }
}

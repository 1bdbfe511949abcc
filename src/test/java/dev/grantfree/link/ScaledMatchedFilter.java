package dev.grantfree.link;

import dev.grantfree.io.config.Section;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * All that a new learned detector needs. This one keeps the strongest correlations of a real
 * observation, as many as its own setting says, and learns the factor by which to scale them.
 */
record ScaledMatchedFilter(int kept) implements Learner {

  static final AtomicInteger TRAININGS = new AtomicInteger();

  static final DetectorFactory FACTORY =
      new DetectorFactory() {
        @Override
        public String name() {
          return "scaled-filter";
        }

        @Override
        public Set<String> settings() {
          return Set.of("receiver.kept");
        }

        @Override
        public String defaults() {
          return "receiver.kept = 2 # the columns that scaled-filter estimates";
        }

        @Override
        public List<Configuration> candidates(Section settings, CellOutline cell) {
          return List.of(new ScaledMatchedFilter(settings.integer("receiver.kept", 1, 100)));
        }
      };

  record Factor(int kept, double value) implements DetectorModel {
    @Override
    public Recovery newRecovery(ReceiverBelief belief) {
      return (observation, decision) -> {
        float[] x = decision.signal().data();
        new Multiplier().multiply(belief.operators().adjoint(), observation.data(), 0, 1, x, 0);
        double least =
            IntStream.range(0, x.length)
                .mapToDouble(j -> Math.abs(x[j]))
                .sorted()
                .toArray()[x.length - kept];
        for (int j = 0; j < x.length; j++) {
          decision.scores()[j] = Math.abs(x[j]);
          x[j] *= Math.abs(x[j]) >= least ? (float) value : 0;
        }
        decision.finish(Decision.Status.RECOVERED, 0, belief.operators().adjoint().work());
      };
    }

    @Override
    public String name() {
      return "factor";
    }

    @Override
    public String toJson(Optional<ReceiverBelief> trainedFor) {
      return Double.toString(value);
    }
  }

  @Override
  public Choice choice() {
    return new Choice("scaled-filter", "kept=" + kept, "", 1, Map.of("kept", kept));
  }

  /** By least squares. */
  @Override
  public DetectorModel train(ReceiverBelief belief, Progress progress) {
    TRAININGS.incrementAndGet();
    Recovery unscaled = new Factor(kept, 1).newRecovery(belief);
    Decision decision = new Decision(belief.dimensions());
    double product = 0;
    double energy = 0;
    for (int index = 0; index < 200; index++) {
      Transmission slot = belief.draw(belief.conditions(), "training", index);
      unscaled.recover(slot.observation(), decision);
      product += slot.signal().dot(decision.signal().data(), 0, decision.signal().rows());
      energy += decision.signal().energy();
    }
    return new Factor(kept, product / energy);
  }

  @Override
  public DetectorModel read(String json) {
    return new Factor(kept, Double.parseDouble(json));
  }
}

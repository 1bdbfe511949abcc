package dev.grantfree.link;

import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.estimation.Oracle;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A detector that is ready to run, with how it did on synthetic slots. It belongs to one thread.
 */
public record ValidatedDetector(
    Configuration configuration,
    TrainedDetector detector,
    Recovery recovery,
    Validation validation) {
  // A smaller difference in NMSE may be chance.
  private static final double CLEAR_DB = 0.5;

  public static ValidatedDetector of(
      Configuration configuration,
      ReceiverBuilder builder,
      ReceiverBelief belief,
      Progress progress) {
    TrainedDetector detector = builder.prepare(configuration, belief, progress);
    Recovery recovery = detector.newRecovery();
    return new ValidatedDetector(
        configuration, detector, recovery, builder.calibrate(recovery, belief));
  }

  /**
   * What {@code auto} means without a deadline: the most thorough configuration, unless another
   * does clearly better in validation. A cheaper one that only seems as good may miss more rare
   * senders.
   */
  public static ValidatedDetector auto(
      ReceiverBuilder builder, ReceiverBelief belief, Progress progress) {
    List<Configuration> candidates = builder.candidates(belief.outline());
    ValidatedDetector best = of(candidates.get(candidates.size() - 1), builder, belief, progress);
    if (candidates.size() == 1) {
      return best;
    }
    Validation bound = builder.calibrate(new Oracle(belief), belief);
    for (Configuration rival : rivals(candidates)) {
      if (gainDb(bound, best.validation) <= CLEAR_DB) {
        break;
      }
      ValidatedDetector other = of(rival, builder, belief, progress);
      best = beats(other.validation, best.validation) ? other : best;
    }
    return best;
  }

  /** The most thorough of each other method, and a shallower one of the last candidate's. */
  private static List<Configuration> rivals(List<Configuration> candidates) {
    List<Configuration> rivals = new ArrayList<>();
    Configuration last = candidates.get(candidates.size() - 1);
    for (List<Configuration> alike :
        candidates.stream()
            .collect(
                Collectors.groupingBy(
                    Configuration::method, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      rivals.add(alike.get(alike.contains(last) ? (alike.size() - 1) / 2 : alike.size() - 1));
    }
    rivals.remove(last);
    return rivals;
  }

  private static boolean beats(Validation one, Validation other) {
    return other.losesMoreThan(one)
        || (!one.losesMoreThan(other) && one.nmseDb() != null && gainDb(one, other) > CLEAR_DB);
  }

  /** By how much {@code one} has the lower NMSE; infinite unless both estimate X. */
  private static double gainDb(Validation one, Validation other) {
    return one.nmseDb() == null || other.nmseDb() == null
        ? Double.POSITIVE_INFINITY
        : other.nmseDb() - one.nmseDb();
  }
}

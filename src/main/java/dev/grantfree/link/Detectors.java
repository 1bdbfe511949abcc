package dev.grantfree.link;

import dev.grantfree.core.Registry;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.amp.Amp;
import dev.grantfree.receiver.amp.Vamp;
import dev.grantfree.receiver.covariance.Covariance;
import dev.grantfree.receiver.covariance.Sbl;
import dev.grantfree.receiver.estimation.Oracle;
import dev.grantfree.receiver.exact.GenieBound;
import dev.grantfree.receiver.exact.Gibbs;
import dev.grantfree.receiver.external.OwnDetectors;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.greedy.Clmp;
import dev.grantfree.receiver.greedy.Omp;
import dev.grantfree.receiver.lasso.Fista;
import dev.grantfree.receiver.unfolded.IstaFamily;
import java.util.Optional;

/** Every algorithm, by its name in a scenario. */
public final class Detectors {
  public static final Registry<DetectorFactory> ALL =
      Registry.of(
          DetectorFactory::name,
          IstaFamily.ISTA,
          IstaFamily.SKETCHED_ISTA,
          IstaFamily.PSISTA,
          IstaFamily.DU_ISTA,
          IstaFamily.DU_SKETCHED_ISTA,
          IstaFamily.DU_PSISTA,
          Fista.FACTORY,
          Amp.FACTORY,
          Vamp.FACTORY,
          Omp.FACTORY,
          Clmp.FACTORY,
          Covariance.FACTORY,
          Sbl.FACTORY,
          Gibbs.FACTORY,
          GenieBound.FACTORY,
          Oracle.FACTORY);

  private Detectors() {}

  /** One of the list, or a user's own. */
  public static Optional<DetectorFactory> find(String name, OwnSettings own) {
    return ALL.find(name).or(() -> OwnDetectors.find(name, own));
  }

  /** Whether the algorithm reads {@code belief}. This loads no class of the user's. */
  public static boolean reads(String name, String belief) {
    return ALL.find(name)
        .map(DetectorFactory::settings)
        .orElseGet(() -> OwnDetectors.settings(name))
        .contains(belief);
  }
}

package dev.grantfree.link;

import dev.grantfree.core.CodeDigest;
import dev.grantfree.linalg.Floats;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.collections4.ListUtils;

/**
 * Names a training or a validation by all that decides its result: the belief, the kernel and
 * vector width, the learner, and the code that runs.
 */
final class CacheKeys {
  // Without a digest, as in a jar within a jar, the version has to do.
  private static final String CODE =
      CodeDigest.of(
              "dev.grantfree.adapt.catalogue",
              "dev.grantfree.link",
              "dev.grantfree.measure",
              "dev.grantfree.receiver",
              "dev.grantfree.radio",
              "dev.grantfree.linalg",
              "dev.grantfree.core")
          .orElse(CodeDigest.VERSION);

  private static final int KEY_BYTES = 16;

  private CacheKeys() {}

  static String of(Learner learner, ReceiverBelief belief) {
    List<float[]> perDevice =
        ListUtils.union(belief.gains().atPoints(), List.of(belief.relativeActivity()));
    return digest(
        List.of(
                CODE,
                belief.operators().digest(),
                belief.dimensions(),
                Floats.sha256(perDevice),
                belief.gains().served().stream().map(Arrays::toString).toList(),
                belief.propagation(),
                learner.cacheKey(),
                List.of(belief.conditions(), belief.traffic()),
                belief.seed())
            .toString());
  }

  static String digest(String text) {
    return HexFormat.of().formatHex(DigestUtils.sha256(text), 0, KEY_BYTES);
  }
}

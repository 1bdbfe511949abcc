package dev.grantfree.link;

import dev.grantfree.core.CodeDigest;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.kernel.Kernel;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Names a training by all that decides its result: pilots, gains, kernel and vector width,
 * configuration, conditions, seed, and the code that training runs.
 */
public final class CacheKeys {
  // Without a digest, as in a jar within a jar, the version has to do.
  private static final String CODE =
      CodeDigest.of(
              "dev.grantfree.receiver",
              "dev.grantfree.radio",
              "dev.grantfree.linalg",
              "dev.grantfree.core")
          .orElse(String.valueOf(CacheKeys.class.getPackage().getImplementationVersion()));
  private static final int FLOATS_AT_ONCE = 1 << 14;
  private static final int KEY_BYTES = 16;

  private final String common;

  public CacheKeys(Kernel kernel) {
    Uplink uplink = kernel.uplink();
    MessageDigest digest = DigestUtils.getSha256Digest();
    add(uplink.pilots().data(), digest);
    add(uplink.gains(), digest);
    this.common =
        List.of(
                hex(digest.digest()),
                uplink.devices(),
                uplink.pilotLength(),
                uplink.antennas(),
                kernel.describe(),
                CODE)
            .toString();
  }

  public String of(Configuration configuration, Preparation setting) {
    return digest(List.of(common, configuration, setting.conditions(), setting.seed()).toString());
  }

  static String digest(String text) {
    return hex(DigestUtils.sha256(text));
  }

  private static String hex(byte[] digest) {
    return HexFormat.of().formatHex(digest, 0, KEY_BYTES);
  }

  private static void add(float[] values, MessageDigest digest) {
    ByteBuffer buffer = ByteBuffer.allocate(FLOATS_AT_ONCE * Float.BYTES);
    for (int from = 0; from < values.length; from += FLOATS_AT_ONCE) {
      int count = Math.min(FLOATS_AT_ONCE, values.length - from);
      buffer.asFloatBuffer().put(values, from, count);
      digest.update(buffer.array(), 0, count * Float.BYTES);
    }
  }
}

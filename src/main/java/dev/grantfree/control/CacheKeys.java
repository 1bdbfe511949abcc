package dev.grantfree.control;

import dev.grantfree.kernel.Cholesky;
import dev.grantfree.learning.Configuration;
import dev.grantfree.learning.FastRecipe;
import dev.grantfree.learning.IstaFamily;
import dev.grantfree.learning.Setting;
import dev.grantfree.radio.Uplink;
import dev.grantfree.recovery.Kernel;
import dev.grantfree.recovery.Layers;
import dev.grantfree.recovery.StartingModels;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/**
 * Names a training by all that decides its result: pilots, gains, kernel and vector width,
 * configuration, conditions, seed, and the version and code of the recipe.
 */
final class CacheKeys {
  private static final List<Class<?>> RECIPE =
      List.of(
          FastRecipe.class, IstaFamily.class, StartingModels.class, Layers.class, Cholesky.class);
  private static final int FLOATS_AT_ONCE = 1 << 14;
  private static final int KEY_BYTES = 16;

  private final String common;

  CacheKeys(Kernel kernel) {
    Uplink uplink = kernel.uplink();
    MessageDigest digest = sha256();
    add(uplink.pilots().data(), digest);
    add(uplink.gains(), digest);
    RECIPE.forEach(type -> digest.update(code(type)));
    this.common =
        List.of(
                hex(digest),
                uplink.devices(),
                uplink.pilotLength(),
                uplink.antennas(),
                kernel.describe(),
                String.valueOf(CacheKeys.class.getPackage().getImplementationVersion()))
            .toString();
  }

  String of(Configuration configuration, Setting setting) {
    return digest(List.of(common, configuration, setting.conditions(), setting.seed()).toString());
  }

  static String digest(String text) {
    MessageDigest digest = sha256();
    digest.update(text.getBytes(StandardCharsets.UTF_8));
    return hex(digest);
  }

  private static String hex(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest(), 0, KEY_BYTES);
  }

  private static void add(float[] values, MessageDigest digest) {
    ByteBuffer buffer = ByteBuffer.allocate(FLOATS_AT_ONCE * Float.BYTES);
    for (int from = 0; from < values.length; from += FLOATS_AT_ONCE) {
      int count = Math.min(FLOATS_AT_ONCE, values.length - from);
      buffer.asFloatBuffer().put(values, from, count);
      digest.update(buffer.array(), 0, count * Float.BYTES);
    }
  }

  private static byte[] code(Class<?> type) {
    try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".class")) {
      return in == null ? new byte[0] : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}

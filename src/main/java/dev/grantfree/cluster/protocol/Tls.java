package dev.grantfree.cluster.protocol;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.Map;

/**
 * A PKCS #12 file with this machine's key and the certificates that it trusts, its own included.
 */
public final class Tls {
  public static final String PASSWORD_VARIABLE = "GRANTFREE_TLS_PASSWORD";

  private final Path file;
  private final String password;

  /** Opens the file at once, since Akka would only fail each connection in silence. */
  public Tls(Path file, String password) {
    this.file = file;
    this.password = password;
    try (InputStream bytes = Files.newInputStream(file)) {
      requireKey(bytes);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  Config config() {
    String path = file.toAbsolutePath().toString();
    return ConfigFactory.parseMap(
            Map.of(
                "key-store",
                path,
                "trust-store",
                path,
                "key-store-password",
                password,
                "key-password",
                password,
                "trust-store-password",
                password))
        .atPath("akka.remote.artery.ssl.config-ssl-engine")
        .withValue("akka.remote.artery.transport", ConfigValueFactory.fromAnyRef("tls-tcp"));
  }

  private void requireKey(InputStream bytes) {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(bytes, password.toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (store.isKeyEntry(alias)) {
          return;
        }
      }
    } catch (IOException | GeneralSecurityException e) {
      throw new BadInputException(
          file + ": not a PKCS #12 file that the password in " + PASSWORD_VARIABLE + " opens", e);
    }
    throw new BadInputException(file + ": it holds no private key");
  }
}

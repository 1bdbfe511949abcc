package dev.grantfree.cluster.protocol;

import akka.remote.artery.tcp.SSLEngineProviderSetup;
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
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * A PKCS #12 file with this machine's key and the certificates that it trusts, its own included.
 */
public final class Tls {
  public static final String PASSWORD_VARIABLE = "GRANTFREE_TLS_PASSWORD";

  private final Path file;
  private final String password;
  private final Clock clock;
  private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();
  private volatile Optional<String> lastRefusal = Optional.empty();

  /** Opens the file at once, since Akka would only fail each connection in silence. */
  public Tls(Path file, String password) {
    this(file, password, Clock.systemUTC());
  }

  /** With the clock that the dates of certificates are held against. */
  public Tls(Path file, String password, Clock clock) {
    this.clock = clock;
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

  SSLEngineProviderSetup engines() {
    return SSLEngineProviderSetup.create(system -> new DateCheckingEngines(system, this));
  }

  /** Tells {@code listener} why a peer was refused. A peer that keeps trying is reported once. */
  public void onRefusal(Consumer<String> listener) {
    listeners.add(listener);
  }

  Optional<String> lastRefusal() {
    return lastRefusal;
  }

  /** Refuses a peer that relies on a certificate which is not valid now. */
  synchronized void checkPeer(List<? extends Certificate> chain) throws CertificateException {
    Optional<String> fault = dateFault(chain);
    if (fault.isPresent()) {
      String reason = file + ": a peer was refused, as its certificate " + fault.get() + ".";
      if (!lastRefusal.equals(Optional.of(reason))) {
        lastRefusal = Optional.of(reason);
        listeners.forEach(listener -> listener.accept(reason));
      }
      throw new CertificateException(reason);
    }
  }

  /** Such as "expired on 2020-02-02T12:00:00Z". The first of a chain is its owner's certificate. */
  private Optional<String> dateFault(List<? extends Certificate> chain) {
    Instant now = clock.instant();
    for (int i = 0; i < chain.size(); i++) {
      X509Certificate certificate = (X509Certificate) chain.get(i);
      String signer = i == 0 ? "" : "is signed by one that ";
      Instant from = certificate.getNotBefore().toInstant();
      Instant until = certificate.getNotAfter().toInstant();
      if (now.isAfter(until)) {
        return Optional.of(signer + "expired on " + until);
      }
      if (now.isBefore(from)) {
        return Optional.of(signer + "is not valid before " + from);
      }
    }
    return Optional.empty();
  }

  private void requireKey(InputStream bytes) {
    List<List<Certificate>> chains = ownChains(bytes);
    if (chains.isEmpty()) {
      throw new BadInputException(file + ": it holds no private key");
    }
    for (List<Certificate> chain : chains) {
      Optional<String> fault = dateFault(chain);
      if (fault.isPresent()) {
        throw BadInputException.formatted(
            "%s: its certificate %s. Check this machine's clock, or make a new key file as in docs/clusters.md.",
            file, fault.get());
      }
    }
  }

  private List<List<Certificate>> ownChains(InputStream bytes) {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(bytes, password.toCharArray());
      List<List<Certificate>> chains = new ArrayList<>();
      for (String alias : Collections.list(store.aliases())) {
        Certificate[] chain = store.getCertificateChain(alias);
        if (chain != null) {
          chains.add(List.of(chain));
        }
      }
      return chains;
    } catch (IOException | GeneralSecurityException e) {
      throw new BadInputException(
          file + ": not a PKCS #12 file that the password in " + PASSWORD_VARIABLE + " opens", e);
    }
  }
}

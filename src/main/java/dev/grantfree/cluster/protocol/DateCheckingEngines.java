package dev.grantfree.cluster.protocol;

import akka.actor.ActorSystem;
import akka.remote.artery.tcp.ConfigSSLEngineProvider;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import scala.Option;

/**
 * Akka's TLS, with a check of dates. The JDK looks at none on a certificate that is itself in the
 * trust store, as a cluster's shared one is, and gives no reason that a user would see for others.
 */
final class DateCheckingEngines extends ConfigSSLEngineProvider {
  private final Tls tls;

  DateCheckingEngines(ActorSystem system, Tls tls) {
    super(system);
    this.tls = tls;
  }

  @Override
  public TrustManager[] trustManagers() {
    return Stream.of(super.trustManagers())
        .map(jdk -> new DatesFirst((X509TrustManager) jdk, tls))
        .toArray(TrustManager[]::new);
  }

  @Override
  public Option<Throwable> verifyClientSession(String host, SSLSession session) {
    return verify(session);
  }

  @Override
  public Option<Throwable> verifyServerSession(String host, SSLSession session) {
    return verify(session);
  }

  /** A session that is resumed does not pass the trust manager again. */
  private Option<Throwable> verify(SSLSession session) {
    try {
      tls.checkPeer(List.of(session.getPeerCertificates()));
      return Option.empty();
    } catch (CertificateException | SSLPeerUnverifiedException refused) {
      return Option.apply(refused);
    }
  }

  private record DatesFirst(X509TrustManager jdk, Tls tls) implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      tls.checkPeer(withSigner(chain));
      jdk.checkClientTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      tls.checkPeer(withSigner(chain));
      jdk.checkServerTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return jdk.getAcceptedIssuers();
    }

    /**
     * A peer need not send the trusted certificate that signed its own. If renewed, the latest
     * counts.
     */
    private List<X509Certificate> withSigner(X509Certificate[] chain) {
      Optional<X509Certificate> signer =
          Stream.of(getAcceptedIssuers())
              .filter(trusted -> signed(trusted, chain[chain.length - 1]))
              .max(Comparator.comparing(trusted -> trusted.getNotAfter().toInstant()));
      return Stream.concat(Stream.of(chain), signer.stream()).toList();
    }

    private static boolean signed(X509Certificate signer, X509Certificate certificate) {
      try {
        certificate.verify(signer.getPublicKey());
        return true;
      } catch (GeneralSecurityException another) {
        return false;
      }
    }
  }
}

package dev.grantfree.view.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grantfree.scenario.DashboardSettings;
import java.net.URLEncoder;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Keeps other web sites and other people from steering a run.
 *
 * <p>A foreign page can reach loopback in two ways: with a request of its own, which its Origin
 * gives away, or by pointing its own name at this machine, which the Host gives away. Ports are not
 * compared with the server's, so that a tunnel may use another.
 */
final class Guard {
  private static final Pattern PORT = Pattern.compile(":\\d+$");
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");
  private static final Pattern IP_ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\p{XDigit}:.]+]");

  private final String host;
  private final boolean loopback;
  private final Optional<String> token;

  /** Beyond loopback, a token is made up unless the settings give one. */
  Guard(DashboardSettings settings, boolean loopback) {
    this.host = settings.host();
    this.loopback = loopback;
    this.token =
        settings
            .token()
            .filter(given -> !given.isBlank())
            .or(() -> loopback ? Optional.empty() : Optional.of(UUID.randomUUID().toString()));
  }

  /** The end of the page's address, from which the page takes the token. */
  String fragment() {
    return token.map(secret -> "#token=" + URLEncoder.encode(secret, UTF_8)).orElse("");
  }

  /** A server that was opened to the network may be read under any name, as scrapers do. */
  Optional<HttpReply> refusalToRead(PageRequest request) {
    return loopback ? refusalOfHost(request) : Optional.empty();
  }

  Optional<HttpReply> refusalToControl(PageRequest request) {
    return refusalOfHost(request)
        .or(() -> refusalOfOrigin(request))
        .or(() -> refusalOfToken(request));
  }

  private Optional<HttpReply> refusalOfHost(PageRequest request) {
    String name = PORT.matcher(request.header("Host").orElse("")).replaceFirst("");
    boolean expected =
        name.equalsIgnoreCase(host)
            || LOOPBACK.matcher(name).matches()
            || (!loopback && IP_ADDRESS.matcher(name).matches());
    return refusalUnless(
        expected,
        403,
        "Unexpected Host header. Use the address that the run printed, or set dashboard.host to this name.");
  }

  private static Optional<HttpReply> refusalOfOrigin(PageRequest request) {
    String own = "http://" + request.header("Host").orElse("");
    // Programs such as curl send no Origin; browsers always do with a POST.
    boolean same = request.header("Origin").map(own::equalsIgnoreCase).orElse(true);
    return refusalUnless(same, 403, "Only the dashboard's own page may use the controls.");
  }

  private Optional<HttpReply> refusalOfToken(PageRequest request) {
    byte[] given = request.header("Authorization").orElse("").getBytes(UTF_8);
    boolean right =
        token
            .map(secret -> MessageDigest.isEqual(("Bearer " + secret).getBytes(UTF_8), given))
            .orElse(true);
    return refusalUnless(
        right, 401, "The controls need the token. Open the whole address that the run printed.");
  }

  private static Optional<HttpReply> refusalUnless(boolean allowed, int status, String reason) {
    return allowed ? Optional.empty() : Optional.of(HttpReply.text(status, reason));
  }
}

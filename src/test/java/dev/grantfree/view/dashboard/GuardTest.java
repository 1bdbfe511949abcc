package dev.grantfree.view.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import dev.grantfree.scenario.DashboardSettings;
import java.net.URI;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guard only reads headers, so nothing here opens a socket. */
class GuardTest {
  private static final int ALLOWED = 200;

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1:8080,          http://127.0.0.1:8080,    200",
    "localhost:9999,          http://localhost:9999,    200",
    "[::1]:8080,              ,                         200",
    "127.0.0.1:8080,          http://other.test,        403",
    "127.0.0.1:8080,          http://127.0.0.1:3000,    403",
    "127.0.0.1:8080,          null,                     403",
    "other.test:8080,         http://other.test:8080,   403",
    "127.0.0.1.other.test:80, ,                         403",
    ",                        ,                         403"
  })
  void onLoopbackOnlyTheOwnPageAndLocalProgramsMaySteer(String host, String origin, int status) {
    Guard guard = new Guard(settings("127.0.0.1", null), true);

    assertThat(status(guard.refusalToControl(request(host, origin, null)))).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "lab.test:8080,   Bearer secret, 200",
    "192.0.2.7:8080,  Bearer secret, 200",
    "lab.test:8080,   Bearer secre,  401",
    "127.0.0.1:8080,  ,              401",
    "other.test:8080, Bearer secret, 403"
  })
  void beyondLoopbackTheControlsNeedTheToken(String host, String authorization, int status) {
    Guard guard = new Guard(settings("lab.test", "secret"), false);

    assertThat(status(guard.refusalToControl(request(host, null, authorization))))
        .isEqualTo(status);
    assertThat(guard.refusalToRead(request(host, null, null))).isEmpty();
  }

  @Test
  void beyondLoopbackATokenIsMadeUpIfNoneIsSet() {
    Guard guard = new Guard(settings("lab.test", null), false);
    String token = guard.fragment().replace("#token=", "");

    assertThat(status(guard.refusalToControl(request("lab.test", null, null)))).isEqualTo(401);
    assertThat(guard.refusalToControl(request("lab.test", null, "Bearer " + token))).isEmpty();
    assertThat(new Guard(settings("lab.test", null), false).fragment()).doesNotContain(token);
  }

  private static DashboardSettings settings(String host, String token) {
    return new DashboardSettings(true, host, 8080, Optional.ofNullable(token));
  }

  private static PageRequest request(String host, String origin, String authorization) {
    Headers headers = new Headers();
    Optional.ofNullable(host).ifPresent(value -> headers.set("Host", value));
    Optional.ofNullable(origin).ifPresent(value -> headers.set("Origin", value));
    Optional.ofNullable(authorization).ifPresent(value -> headers.set("Authorization", value));
    return new PageRequest("POST", URI.create("/control"), headers, "");
  }

  private static int status(Optional<HttpReply> refusal) {
    return refusal.map(HttpReply::status).orElse(ALLOWED);
  }
}

package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import java.util.Optional;

/** The {@code dashboard} block; port 0 means any free port. */
public record DashboardSettings(boolean enabled, String host, int port, Optional<String> token) {
  static DashboardSettings read(Section dashboard) {
    return new DashboardSettings(
        dashboard.flag("enabled"),
        dashboard.text("host"),
        dashboard.integer("port", 0, 65_535),
        dashboard.optional("token", dashboard::text));
  }
}

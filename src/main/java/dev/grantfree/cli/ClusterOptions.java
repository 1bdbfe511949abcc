package dev.grantfree.cli;

import dev.grantfree.cluster.RemoteCluster;
import dev.grantfree.cluster.protocol.ClusterAccess;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.cluster.protocol.Tls;
import dev.grantfree.core.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that send a command's work to a cluster. */
final class ClusterOptions {
  @Option(
      names = "--cluster",
      paramLabel = "HOST:PORT",
      split = ",",
      description = "Do the work on the cluster that this node belongs to.")
  private List<String> contacts = new ArrayList<>();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "With --cluster: where nodes send their answers. Default: a free port.")
  private @Nullable String listen;

  @Option(
      names = "--tls",
      paramLabel = "FILE",
      description = "With --cluster: the key file, as for 'grantfree node'.")
  private @Nullable Path tls;

  /** Null, with nothing listening, if no cluster is named. */
  @Nullable RemoteCluster connect() {
    if (contacts.isEmpty()) {
      if (listen != null || tls != null) {
        throw new BadInputException("--listen and --tls need --cluster.");
      }
      return null;
    }
    List<Endpoint> nodes = contacts.stream().map(Endpoint::parse).toList();
    return RemoteCluster.connect(
        listen == null
            ? ClusterAccess.toward(nodes, tls(tls))
            : new ClusterAccess(Endpoint.parse(listen), nodes, tls(tls)));
  }

  /** The password comes from the environment, as other users can read a command line. */
  static Optional<Tls> tls(@Nullable Path file) {
    return Optional.ofNullable(file)
        .map(path -> new Tls(path, System.getenv().getOrDefault(Tls.PASSWORD_VARIABLE, "")));
  }
}

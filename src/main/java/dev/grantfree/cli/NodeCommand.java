package dev.grantfree.cli;

import dev.grantfree.cluster.node.Node;
import dev.grantfree.cluster.protocol.ClusterAccess;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.cluster.protocol.Tls;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code grantfree node}. */
@Command(
    name = "node",
    description = {"Start or join a cluster, and do its cells and trials until Ctrl-C."},
    footerHeading = "%nExamples:%n",
    footer = {
      "  Two nodes on this machine, and a run on both:",
      "    grantfree node",
      "    grantfree node --listen 127.0.0.1:2553 --join 127.0.0.1:2552",
      "    grantfree run --set cells=8 --set clock=virtual --cluster 127.0.0.1:2552",
      "  On another machine:",
      "    grantfree node --listen node2:2552 --join node1:2552 --tls cluster.p12"
    })
final class NodeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "This node's address; port 0 takes a free one. Default: 127.0.0.1:2552.")
  private String listen = "127.0.0.1";

  @Option(
      names = "--join",
      paramLabel = "HOST:PORT",
      split = ",",
      description = "Any node of the cluster. Without it, a new cluster starts.")
  private List<String> contacts = new ArrayList<>();

  @Option(
      names = "--tls",
      paramLabel = "FILE",
      description =
          "A PKCS #12 key file, needed off loopback. Its password is read from "
              + Tls.PASSWORD_VARIABLE
              + ".")
  private @Nullable Path tls;

  @Option(
      names = "--allow-scripts",
      description =
          "Run the Python and MATLAB detectors that jobs bring. Whoever can reach this node can then run any code on it.")
  private boolean allowScripts;

  @Override
  public Integer call() {
    ClusterAccess access =
        new ClusterAccess(
            Endpoint.parse(listen),
            contacts.stream().map(Endpoint::parse).toList(),
            ClusterOptions.tls(tls));
    PrintWriter log = spec.commandLine().getErr();
    try (Node node = new Node(access, log::println)) {
      if (allowScripts) {
        node.allowScripts();
      }
      if (!contacts.isEmpty()) {
        log.println("Joining the cluster at " + String.join(", ", contacts) + ".");
      }
      node.join();
      spec.commandLine().getOut().println("Ready at " + node.address());
      node.awaitEnd();
    }
    return ExitStatus.DONE;
  }
}

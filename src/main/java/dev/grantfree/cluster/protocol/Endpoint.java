package dev.grantfree.cluster.protocol;

import akka.actor.Address;
import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An IP address and a port. Names are resolved, as Akka takes two spellings for two nodes. */
public record Endpoint(InetAddress host, int port) {
  static final String SYSTEM = "grantfree";

  private static final int DEFAULT_PORT = 2552;
  private static final int CONNECT_MILLIS = 3000;
  private static final Pattern FORM =
      Pattern.compile("(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(\\d{1,5}))?");

  /** Reads {@code HOST:PORT}, or {@code HOST} for the usual port. */
  public static Endpoint parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    boolean wellFormed = parts.matches() && !text.strip().matches("\\d+");
    int port =
        wellFormed && parts.group(2) != null ? Integer.parseInt(parts.group(2)) : DEFAULT_PORT;
    if (!wellFormed || port > 65_535) {
      throw new BadInputException("\"" + text + "\" is not an address such as 127.0.0.1:2552.");
    }
    try {
      InetAddress host = InetAddress.getByName(parts.group(1));
      if (host.isAnyLocalAddress()) {
        throw new BadInputException(
            text + " is no address that other machines can reach; give this machine's own.");
      }
      return new Endpoint(host, port);
    } catch (UnknownHostException e) {
      throw new BadInputException("The host " + parts.group(1) + " is not known.", e);
    }
  }

  public static Endpoint of(Address address) {
    return parse(address.getHost().orElseThrow() + ":" + address.getPort().orElseThrow());
  }

  public Address address() {
    return new Address("akka", SYSTEM, hostText(), port);
  }

  String hostText() {
    return host instanceof Inet6Address ? "[" + host.getHostAddress() + "]" : host.getHostAddress();
  }

  /** Any free port on the local address that leads here. Finding it sends nothing. */
  Endpoint localEnd() {
    if (host.isLoopbackAddress()) {
      return new Endpoint(InetAddress.getLoopbackAddress(), 0);
    }
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(new InetSocketAddress(host, port));
      return new Endpoint(socket.getLocalAddress(), 0);
    } catch (IOException e) {
      throw new BadInputException("There is no route to " + this + ".", e);
    }
  }

  public boolean isListening() {
    return probe() == Probe.LISTENING;
  }

  /** What came of an attempt to connect. Only a machine that is up can refuse. */
  enum Probe {
    LISTENING,
    REFUSED,
    SILENT
  }

  Probe probe() {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
      return Probe.LISTENING;
    } catch (ConnectException e) {
      return Probe.REFUSED;
    } catch (IOException e) {
      return Probe.SILENT;
    }
  }

  @Override
  public String toString() {
    return hostText() + ":" + port;
  }
}

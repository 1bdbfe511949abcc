package dev.grantfree.view.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;

/**
 * The JDK's HTTP server on a few threads of its own. A reply is made in full before any of it is
 * sent, so a client that stalls holds one of those threads for a while, and nothing of the run's.
 */
final class WebServer implements AutoCloseable {
  private static final int MOST_THREADS = 32;
  private static final int PATIENCE_SECONDS = 10;
  private static final int LONGEST_BODY = 1024;
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline';"
          + " img-src data:; connect-src 'self'; frame-ancestors 'none'";

  private final HttpServer server;
  private final String host;
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0,
          MOST_THREADS,
          30,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          BasicThreadFactory.builder().namingPattern("dashboard-%d").daemon(true).build());

  /** {@code server} is bound to {@code host}, and not yet started. */
  WebServer(HttpServer server, String host) {
    this.server = server;
    this.host = server.getAddress().getAddress().isAnyLocalAddress() ? "127.0.0.1" : host;
  }

  void start(Function<PageRequest, HttpReply> routes) {
    server.createContext("/", exchange -> serve(exchange, routes));
    server.setExecutor(this::runWithPatience);
    server.start();
  }

  boolean isLoopback() {
    return server.getAddress().getAddress().isLoopbackAddress();
  }

  /** Such as {@code http://127.0.0.1:8080}. */
  String origin() {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return "http://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  /** The interrupt closes the connection of a client that neither sends nor reads. */
  private void runWithPatience(Runnable exchange) {
    cancelAfter(PATIENCE_SECONDS, threads.submit(exchange));
  }

  /** Counts second by second, so that a pause of this process is not held against the client. */
  private static void cancelAfter(int seconds, Future<?> running) {
    if (seconds == 0) {
      running.cancel(true);
    } else if (!running.isDone()) {
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run)
          .execute(() -> cancelAfter(seconds - 1, running));
    }
  }

  private static void serve(HttpExchange exchange, Function<PageRequest, HttpReply> routes)
      throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readNBytes(LONGEST_BODY + 1);
      PageRequest request =
          new PageRequest(
              exchange.getRequestMethod(),
              exchange.getRequestURI(),
              exchange.getRequestHeaders(),
              new String(body, UTF_8));
      send(
          exchange,
          body.length > LONGEST_BODY
              ? HttpReply.text(413, "A request may hold " + LONGEST_BODY + " bytes at most.")
              : routes.apply(request));
    }
  }

  private static void send(HttpExchange exchange, HttpReply reply) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", reply.type() + "; charset=utf-8");
    headers.set("Cache-Control", "no-store");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Content-Security-Policy", CONTENT_POLICY);
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(reply.status(), -1);
      return;
    }
    byte[] body = reply.body().getBytes(UTF_8);
    exchange.sendResponseHeaders(reply.status(), body.length);
    exchange.getResponseBody().write(body);
  }
}

package dev.grantfree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.core.BadInputException;
import dev.grantfree.view.dashboard.ControlRequest;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.output.WriterOutputStream;

/**
 * Runs commands for the Python package, one after another in a JVM that stays warm. The protocol is
 * private: both ends ship together, and may change it in any release.
 *
 * <p>A request is a line of JSON on standard input, with one of these fields. {@link Event}s go to
 * standard output.
 *
 * <ul>
 *   <li>{@code command}: the words of a command line.
 *   <li>{@code study}: a {@link PythonStudy}.
 *   <li>{@code control}: a change to the run under way, as the dashboard takes it.
 *   <li>{@code stop}: ends that run early.
 *   <li>{@code quit}: ends the JVM, as Ctrl-C ends a command.
 * </ul>
 */
final class PythonBridge {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long LAST_WRITES_SECONDS = 2;

  private final PrintStream replies = System.out;
  private final ExecutorService worker = Executors.newSingleThreadExecutor();
  private PythonCaller current = new PythonCaller(this::send, Event.Notice::new);

  private PythonBridge() {}

  /** The one argument is Python's temporary folder, which is deleted here if Python is killed. */
  public static void main(String[] args) throws IOException, InterruptedException {
    VectorModule.load();
    PythonBridge bridge = new PythonBridge();
    bridge.catchPrinting();
    if (!bridge.serve(new BufferedReader(new InputStreamReader(System.in, UTF_8)))) {
      bridge.abandonWork();
      FileUtils.deleteQuietly(new File(args[0]));
    }
    System.exit(ExitStatus.DONE);
  }

  private void catchPrinting() throws IOException {
    PrintStream printed =
        new PrintStream(
            WriterOutputStream.builder()
                .setWriter(new PythonCaller(this::send, Event.Printed::new))
                .setCharset(UTF_8)
                .setWriteImmediately(true)
                .get(),
            true,
            UTF_8);
    System.setOut(printed);
    System.setErr(printed);
  }

  /** Returns false if the requests end without a {@code quit}. */
  private boolean serve(BufferedReader requests) throws IOException {
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      JsonNode request = JSON.readTree(line);
      if (request.has("quit")) {
        return true;
      } else if (request.has("stop")) {
        PythonCaller.controls(current).stop();
      } else if (request.has("control")) {
        send(control(request.get("control")));
      } else {
        PythonCaller caller = new PythonCaller(this::send, Event.Notice::new);
        current = caller;
        worker.execute(() -> answer(request, caller));
      }
    }
    return false;
  }

  private void answer(JsonNode request, PythonCaller caller) {
    try {
      if (request.has("study")) {
        JSON.treeToValue(request.get("study"), PythonStudy.class).run(caller);
      } else {
        String[] words = JSON.treeToValue(request.get("command"), String[].class);
        Main.execute(new PrintWriter(Writer.nullWriter()), caller, words);
      }
    } catch (IOException | RuntimeException | Error failure) {
      Failures.report(failure, caller);
    }
    send(new Event.Done());
  }

  private Event control(JsonNode change) {
    try {
      ControlRequest.apply(change.toString(), PythonCaller.controls(current));
      return new Event.Controlled(null);
    } catch (BadInputException refused) {
      return new Event.Controlled(refused.getMessage());
    }
  }

  private void abandonWork() throws InterruptedException {
    PythonCaller.controls(current).stop();
    worker.shutdown();
    worker.awaitTermination(LAST_WRITES_SECONDS, TimeUnit.SECONDS);
  }

  private synchronized void send(Event event) {
    replies.writeBytes((JSON.valueToTree(event) + "\n").getBytes(UTF_8));
    replies.flush();
  }
}

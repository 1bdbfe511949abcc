package dev.grantfree.receiver.external;

import com.fasterxml.jackson.databind.JsonNode;
import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The interpreters that have a script loaded for one cell. They never serve another cell, as a
 * script's state may hide in any function or package. A worker borrows one for each request, so
 * there are no more of them than workers, and those that calibration started go on to serve the
 * run. One is ended when it fails, with its trial, when it has long been idle, and with the JVM.
 */
final class ScriptProcesses {
  private static final Duration LONGEST_IDLE = Duration.ofMinutes(1);

  /** When a process starts, those idle for this long have most likely outlived their cell. */
  private static final Duration LONGEST_IDLE_AT_A_START = Duration.ofSeconds(5);

  private static final Duration LONGEST_IDLE_AT_EXIT = Duration.ofMillis(300);
  private static final Duration LONGEST_WIND_DOWN = Duration.ofSeconds(2);
  private static final long CHECK_MILLIS = 1000;

  private static final Map<ScriptProcess, ScriptProcesses> OWNERS = new HashMap<>();

  /** Each with the time at which it was last used. */
  private static final Map<ScriptProcess, Long> IDLE = new LinkedHashMap<>();

  private static boolean exiting;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(ScriptProcesses::closeForGood));
    new Timer("grantfree-scripts", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                closeIdle(LONGEST_IDLE).forEach(ScriptProcess::noteChildren);
              }
            },
            CHECK_MILLIS,
            CHECK_MILLIS);
  }

  private final Script script;
  private final OwnSettings settings;
  private final Supplier<ScriptMessage> load;
  private final Set<String> digestsRead = ConcurrentHashMap.newKeySet();

  private volatile boolean kept;

  /** {@code load} makes the first request to each process. */
  ScriptProcesses(Script script, OwnSettings settings, Supplier<ScriptMessage> load) {
    this.script = script;
    this.settings = settings;
    this.load = load;
  }

  ScriptMessage ask(ScriptMessage request) {
    Optional<ScriptProcess> loaded = borrow(this);
    ScriptProcess process = loaded.orElseGet(this::start);
    try {
      if (loaded.isEmpty()) {
        ask(process, load.get());
        process.noteChildren();
      }
      ScriptMessage reply = ask(process, request);
      giveBack(process);
      return reply;
    } catch (RuntimeException failure) {
      discard(process);
      throw failure;
    }
  }

  private ScriptMessage ask(ScriptProcess process, ScriptMessage request) {
    ScriptMessage reply = process.ask(request, settings.timeout());
    JsonNode fields = reply.fields();
    if (fields.has("error")) {
      throw new BadInputException(fields.get("error").asText().stripTrailing());
    }
    if (fields.has("read")) {
      fields.get("read").forEach(digest -> digestsRead.add(digest.asText()));
      InputIdentity.noteFiles(script, fields.get("read"), fields.path("written"));
    }
    return reply;
  }

  /** Keeps its process however long it is idle, as that holds a state. Returns what lets it go. */
  Runnable keep() {
    kept = true;
    return () -> kept = false;
  }

  /** As far as the hosts have reported them. */
  Set<String> digestsOfFilesRead() {
    return Set.copyOf(digestsRead);
  }

  /** Ends the processes of one scenario. Equal settings of another may still be in use. */
  @SuppressWarnings("ReferenceEquality")
  static synchronized void closeAllOf(OwnSettings settings) {
    new HashMap<>(OWNERS)
        .forEach(
            (process, owner) -> {
              if (owner.settings == settings) {
                discard(process);
              }
            });
  }

  private ScriptProcess start() {
    closeIdle(LONGEST_IDLE_AT_A_START);
    List<String> refusals = new ArrayList<>();
    for (String interpreter : Interpreters.candidates(script, settings.interpreter())) {
      ScriptProcess process = null;
      try {
        process = launch(interpreter, this);
        process.awaitReady();
        return process;
      } catch (IOException e) {
        Optional.ofNullable(process).ifPresent(ScriptProcesses::discard);
        boolean absent = String.valueOf(e.getMessage()).startsWith("Cannot run");
        refusals.add(
            interpreter
                + " cannot run it: "
                + (absent ? "there is no such program" : e.getMessage()));
      }
    }
    refusals.add(
        "none of " + String.join(", ", Interpreters.usualNames(script)) + " is on the PATH");
    throw new BadInputException(
        refusals.get(0) + "\nName an interpreter with receiver.script.interpreter.");
  }

  /** Workers go on while the JVM exits, and nobody would end a process that they started then. */
  private static synchronized ScriptProcess launch(String interpreter, ScriptProcesses owner)
      throws IOException {
    if (exiting) {
      throw new BadInputException("it was stopped, as grantfree is ending");
    }
    ScriptProcess process = new ScriptProcess(interpreter, owner.script);
    OWNERS.put(process, owner);
    return process;
  }

  private static synchronized Optional<ScriptProcess> borrow(ScriptProcesses owner) {
    Optional<ScriptProcess> found =
        IDLE.keySet().stream().filter(process -> owner.equals(OWNERS.get(process))).findFirst();
    found.ifPresent(IDLE::remove);
    return found;
  }

  private static synchronized void giveBack(ScriptProcess process) {
    if (OWNERS.containsKey(process)) {
      IDLE.put(process, System.nanoTime());
    }
  }

  private static synchronized void discard(ScriptProcess process) {
    OWNERS.remove(process);
    IDLE.remove(process);
    process.close();
  }

  /** Returns the processes that are left. */
  private static synchronized List<ScriptProcess> closeIdle(Duration longest) {
    new HashMap<>(IDLE)
        .forEach(
            (process, since) -> {
              if (System.nanoTime() - since > longest.toNanos()
                  && (exiting || !Objects.requireNonNull(OWNERS.get(process)).kept)) {
                discard(process);
              }
            });
    return List.copyOf(OWNERS.keySet());
  }

  /** A run that was stopped still finishes the slots under way, which would otherwise fail. */
  private static synchronized void closeForGood() {
    exiting = true;
    long end = System.nanoTime() + LONGEST_WIND_DOWN.toNanos();
    try {
      while (!closeIdle(LONGEST_IDLE_AT_EXIT).isEmpty() && System.nanoTime() - end < 0) {
        ScriptProcesses.class.wait(LONGEST_IDLE_AT_EXIT.toMillis() / 4);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    List.copyOf(OWNERS.keySet()).forEach(ScriptProcesses::discard);
  }
}

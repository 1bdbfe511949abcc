package dev.grantfree.receiver.external;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.receiver.ReceiverBelief;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The interpreters of this JVM. A worker borrows one for each slot, so there are no more of them
 * than workers, and those that calibration started go on to serve the run. One is ended when it
 * hangs, when it has been idle for a minute, and with the JVM.
 */
final class ScriptProcesses {
  private static final Duration LONGEST_IDLE = Duration.ofMinutes(1);
  private static final long CHECK_MILLIS = 200;

  /** What a process has loaded. It is compared by identity, as each preparation loads anew. */
  record Loaded(Script script, OwnSettings settings, ReceiverBelief belief, Matrix pilots) {
    boolean sameProgram(Loaded other) {
      return script.equals(other.script)
          && settings.interpreter().equals(other.settings.interpreter());
    }

    @SuppressWarnings("ReferenceEquality")
    boolean sameCell(Loaded other) {
      return this == other;
    }
  }

  private static final Set<ScriptProcess> LIVE = new HashSet<>();
  private static final Map<ScriptProcess, Loaded> IDLE = new LinkedHashMap<>();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(ScriptProcesses::closeAll));
    new Timer("grantfree-scripts", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                closeOverdue();
              }
            },
            CHECK_MILLIS,
            CHECK_MILLIS);
  }

  private ScriptProcesses() {}

  /** Runs {@code work} on a process that has {@code wanted} loaded, by {@code load} if need be. */
  static <T> T with(Loaded wanted, Supplier<ScriptMessage> load, Function<ScriptProcess, T> work) {
    Optional<ScriptProcess> ready = borrow(wanted::sameCell);
    ScriptProcess process =
        ready.or(() -> borrow(wanted::sameProgram)).orElseGet(() -> start(wanted));
    try {
      if (ready.isEmpty()) {
        process.ask(load.get(), wanted.settings().timeout());
      }
      T result = work.apply(process);
      giveBack(process, wanted);
      return result;
    } catch (RuntimeException failure) {
      discard(process);
      throw failure;
    }
  }

  private static synchronized Optional<ScriptProcess> borrow(Predicate<Loaded> fits) {
    Optional<ScriptProcess> found =
        IDLE.entrySet().stream()
            .filter(idle -> fits.test(idle.getValue()))
            .map(Map.Entry::getKey)
            .findFirst();
    found.ifPresent(
        process -> {
          IDLE.remove(process);
          process.closeAfter(LONGEST_IDLE);
        });
    return found;
  }

  private static synchronized void giveBack(ScriptProcess process, Loaded loaded) {
    process.closeAfter(LONGEST_IDLE);
    if (LIVE.contains(process)) {
      IDLE.put(process, loaded);
    }
  }

  private static ScriptProcess start(Loaded wanted) {
    List<String> refusals = new ArrayList<>();
    for (String interpreter :
        Interpreters.candidates(wanted.script(), wanted.settings().interpreter())) {
      try {
        ScriptProcess process = new ScriptProcess(interpreter, wanted.script());
        synchronized (ScriptProcesses.class) {
          LIVE.add(process);
        }
        process.awaitReady();
        return process;
      } catch (IOException e) {
        boolean absent = String.valueOf(e.getMessage()).startsWith("Cannot run");
        refusals.add(
            interpreter
                + " cannot run it: "
                + (absent ? "there is no such program" : e.getMessage()));
      }
    }
    refusals.add(
        "none of "
            + String.join(", ", Interpreters.usualNames(wanted.script()))
            + " is on the PATH");
    throw new BadInputException(
        refusals.get(0) + "\nName an interpreter with receiver.script.interpreter.");
  }

  private static synchronized void discard(ScriptProcess process) {
    LIVE.remove(process);
    process.close();
  }

  private static synchronized void closeOverdue() {
    LIVE.removeIf(ScriptProcess::closeIfOverdue);
    IDLE.keySet().retainAll(LIVE);
  }

  private static synchronized void closeAll() {
    LIVE.forEach(ScriptProcess::close);
  }
}

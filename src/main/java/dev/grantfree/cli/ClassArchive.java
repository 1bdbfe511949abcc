package dev.grantfree.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.grantfree.io.Installation;
import dev.grantfree.io.OutputFiles;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.SystemUtils;
import org.slf4j.LoggerFactory;

/**
 * Keeps the JVM's archive of parsed classes, with which a command starts sooner. A launcher names
 * the folder, and hands its classes.jsa to the JVM if that exists. The JVM ignores an archive of
 * other jars or of another Java, so one that is missing, stale or unwritable costs only time.
 *
 * @param options the launcher's file of JVM options
 * @param jars the class path up to its first folder, as the JVM archives no classes from folders
 */
record ClassArchive(Path folder, Path options, List<String> jars) {
  private static final Duration LONGEST_STEP = Duration.ofMinutes(10);

  /** Makes the archive in the folder given, unless another process is making it. */
  public static void main(String[] args) {
    in(args[0]).ifPresent(archive -> archive.make(false));
  }

  /** The launcher's archive, if it has to be made and can be. */
  static Optional<ClassArchive> outdated() {
    return Optional.ofNullable(System.getProperty("grantfree.archive"))
        .flatMap(ClassArchive::in)
        .filter(ClassArchive::isOutdated);
  }

  private static Optional<ClassArchive> in(String folder) {
    List<String> jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> new File(entry).getAbsoluteFile())
            .takeWhile(File::isFile)
            .map(File::getPath)
            .toList();
    return Installation.find().stream()
        .flatMap(place -> Stream.of("lib", "src/main/launcher").map(place.home()::resolve))
        .map(place -> place.resolve("jvm.options"))
        .filter(options -> Files.isRegularFile(options) && !jars.isEmpty())
        .findFirst()
        .map(options -> new ClassArchive(Path.of(folder).toAbsolutePath(), options, jars));
  }

  boolean isOutdated() {
    try {
      Path stamp = Files.createDirectories(folder).resolve("made-for");
      return Files.isWritable(folder)
          && !(Files.exists(stamp) && Files.readString(stamp).equals(identity()));
    } catch (IOException unusable) {
      return false;
    }
  }

  /** Starts a process that outlives this one, so that no command waits for the archive. */
  void makeInBackground() {
    try {
      start("-XX:TieredStopAtLevel=1", "-Xms16m", ClassArchive.class.getName(), folder.toString());
    } catch (IOException failure) {
      log(failure);
    }
  }

  /** If another process is making the archive, this one may {@code wait} for it, or leave. */
  void make(boolean wait) {
    Path work = folder.resolve("work");
    try (FileChannel lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE)) {
      if ((wait ? lock.lock() : lock.tryLock()) != null && isOutdated()) {
        FileUtils.deleteQuietly(work.toFile());
        Files.createDirectories(work);
        try {
          dump(work);
        } finally {
          FileUtils.deleteQuietly(work.toFile());
        }
      }
    } catch (IOException failure) {
      log(failure);
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void dump(Path work) throws IOException, InterruptedException {
    String identity = identity();
    Path list = work.resolve("classes.txt");
    Path draft = work.resolve("classes.jsa");
    boolean made =
        succeeds(
                "-XX:TieredStopAtLevel=1",
                "-XX:DumpLoadedClassList=" + list,
                UsualCommands.class.getName(),
                work.toString())
            && succeeds(
                "-XX:TieredStopAtLevel=1",
                "-Xshare:dump",
                "-XX:SharedClassListFile=" + list,
                "-XX:SharedArchiveFile=" + draft,
                "--add-modules=jdk.incubator.vector");
    // A build may have replaced a jar meanwhile.
    if (!identity.equals(identity())) {
      return;
    }
    if (made && draft.toFile().setWritable(true)) {
      // The JVM does not notice every kind of damage, so a crash must not leave half a file.
      try (FileChannel written = FileChannel.open(draft, WRITE)) {
        written.force(true);
      }
      Files.move(draft, folder.resolve("classes.jsa"), StandardCopyOption.ATOMIC_MOVE);
    }
    // Also after a failure, which every later command would otherwise repeat.
    OutputFiles.write(folder.resolve("made-for"), identity);
  }

  private String identity() {
    StringBuilder text = new StringBuilder(SystemUtils.JAVA_HOME + " " + Runtime.version() + "\n");
    for (String name : ListUtils.union(jars, List.of(options.toString()))) {
      File file = new File(name);
      text.append(name)
          .append(' ')
          .append(file.length())
          .append(' ')
          .append(file.lastModified())
          .append('\n');
    }
    return text.toString();
  }

  private boolean succeeds(String... words) throws IOException, InterruptedException {
    Process process = start(words);
    try {
      if (!process.waitFor(LONGEST_STEP.toSeconds(), TimeUnit.SECONDS)) {
        throw new IOException("The machine was too busy; a later command tries again.");
      }
      return process.exitValue() == 0;
    } finally {
      process.destroyForcibly();
    }
  }

  private Process start(String... words) throws IOException {
    // At a low priority, as the user's next command may be a real-time run.
    List<String> command =
        new ArrayList<>(Files.isExecutable(Path.of("/usr/bin/nice")) ? List.of("nice") : List.of());
    command.add(Path.of(SystemUtils.JAVA_HOME, "bin", "java").toString());
    command.addAll(List.of("@" + options, "-cp", String.join(File.pathSeparator, jars)));
    command.addAll(List.of(words));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.DISCARD);
    builder.environment().put("GRANTFREE_CACHE", folder.resolve("work").toString());
    return builder.start();
  }

  private static void log(IOException failure) {
    LoggerFactory.getLogger(ClassArchive.class).info("No class archive was made", failure);
  }

  /** Loads the classes that are worth archiving. Its argument is a folder for the results. */
  static final class UsualCommands {
    private static final String SCENARIO =
        """
        cell { devices = 16, pilot-length = 8 }, slots = 20, dashboard.port = 0
        receiver { period = 1, layers = 2 }
        """;
    private static final String STUDY =
        SCENARIO + "study { replications = 1, timed = off, grid.cell.snr-db = [10, 20] }";

    private UsualCommands() {}

    public static void main(String[] args) throws IOException {
      VectorModule.load();
      Path work = Path.of(args[0]);
      String scenario = Files.writeString(work.resolve("run.conf"), SCENARIO).toString();
      String study = Files.writeString(work.resolve("study.conf"), STUDY).toString();
      // The first run trains its models, and the second reads them.
      System.exit(
          execute("run", scenario, "--set=clock=virtual", "--out=" + work.resolve("virtual"))
              + execute("run", scenario, "--out=" + work.resolve("live"))
              + execute("study", study, "--out=" + work.resolve("study")));
    }

    private static int execute(String... words) {
      PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
      return Main.execute(nowhere, nowhere, words);
    }
  }
}

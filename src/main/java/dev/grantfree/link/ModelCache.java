package dev.grantfree.link;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.io.TextFiles;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Trained models, and what validation found of them, on disk. The cache only saves time: an entry
 * that cannot be read or written is made anew.
 *
 * <p>An entry is a line with the format and a seal, then its JSON. The seal is a digest of key and
 * JSON, so neither a changed digit nor a file under another's name passes.
 */
public final class ModelCache {
  private static final Logger LOG = LoggerFactory.getLogger(ModelCache.class);
  private static final String HEADER = "grantfree model cache, format 1, seal ";

  // A thread that needs a model in training waits for it. With this many locks, keys seldom share
  // one.
  private static final Object[] LOCKS = Stream.generate(Object::new).limit(1024).toArray();

  private final Path folder;

  public ModelCache(Path folder) {
    this.folder = folder;
  }

  public static ModelCache ofUser() {
    return new ModelCache(
        folder(
            System.getenv(),
            System.getProperty("os.name"),
            Path.of(System.getProperty("user.home"))));
  }

  static Path folder(Map<String, String> environment, String system, Path home) {
    String name = system.toLowerCase(Locale.ROOT);
    Path caches =
        name.startsWith("mac")
            ? home.resolve("Library/Caches")
            : variable(environment, name.startsWith("windows") ? "LOCALAPPDATA" : "XDG_CACHE_HOME")
                .orElse(home.resolve(".cache"));
    return variable(environment, "GRANTFREE_CACHE").orElse(caches.resolve("grantfree"));
  }

  <T> T findOrMake(
      String key, Function<String, T> reader, Function<T, String> writer, Supplier<T> maker) {
    synchronized (LOCKS[Math.floorMod(key.hashCode(), LOCKS.length)]) {
      return find(key, reader)
          .orElseGet(
              () -> {
                T made = maker.get();
                store(key, writer.apply(made));
                return made;
              });
    }
  }

  <T> Optional<T> find(String key, Function<String, T> reader) {
    Path file = file(key);
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try {
      String text = TextFiles.read(file);
      String json = text.substring(text.indexOf('\n') + 1);
      return text.equals(sealed(key, json)) ? Optional.of(reader.apply(json)) : Optional.empty();
    } catch (BadInputException | UncheckedIOException unreadable) {
      LOG.debug("making it anew: {}", unreadable.getMessage());
      return Optional.empty();
    }
  }

  void store(String key, String text) {
    // Reading turns every line end into a line feed, which must not break the seal.
    String json = text.replace("\r", "");
    try {
      OutputFiles.write(file(key), sealed(key, json));
    } catch (BadInputException | UncheckedIOException unwritable) {
      LOG.debug("not cached: {}", unwritable.getMessage());
    }
  }

  private Path file(String key) {
    return folder.resolve(key + ".model");
  }

  private static String sealed(String key, String json) {
    return HEADER + CacheKeys.digest(key + json) + "\n" + json;
  }

  private static Optional<Path> variable(Map<String, String> environment, String name) {
    return Optional.ofNullable(environment.get(name))
        .filter(value -> !value.isBlank())
        .map(Path::of);
  }
}

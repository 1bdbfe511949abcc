package dev.grantfree.core;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** The one list of a kind of thing that users name: detectors, channel models or measures. */
public final class Registry<T> {
  /** Closing it takes what was added off the list again. */
  public interface Addition extends AutoCloseable {
    @Override
    void close();
  }

  private final Function<? super T, String> nameOf;
  private final List<T> items = new CopyOnWriteArrayList<>();

  private Registry(Function<? super T, String> nameOf) {
    this.nameOf = nameOf;
  }

  @SafeVarargs
  public static <T> Registry<T> of(Function<? super T, String> nameOf, T... items) {
    Registry<T> registry = new Registry<>(nameOf);
    for (T item : items) {
      var unused = registry.add(item);
    }
    return registry;
  }

  /** In the order of their adding. */
  public List<T> all() {
    return Collections.unmodifiableList(items);
  }

  public List<String> names() {
    return items.stream().map(nameOf).toList();
  }

  public Optional<T> find(String name) {
    return items.stream().filter(item -> nameOf.apply(item).equals(name)).findFirst();
  }

  /** Does at run time what one more line in the list would do. */
  public Addition add(T item) {
    if (find(nameOf.apply(item)).isPresent()) {
      throw new IllegalArgumentException(nameOf.apply(item) + " is on the list already");
    }
    items.add(item);
    return () -> items.remove(item);
  }
}

package dev.grantfree.core;

import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * What one thread has made for each of a few objects. Those that retire are not announced, so all
 * go when there are too many.
 */
public final class IdentityCache<K, V> {
  private static final int MOST = 32;

  private final IdentityHashMap<K, V> made = new IdentityHashMap<>();
  private final Function<K, V> maker;

  public IdentityCache(Function<K, V> maker) {
    this.maker = maker;
  }

  public V get(K key) {
    if (made.size() >= MOST && !made.containsKey(key)) {
      made.clear();
    }
    return made.computeIfAbsent(key, maker);
  }

  public void clear() {
    made.clear();
  }
}

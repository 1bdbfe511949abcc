package dev.grantfree.core;

import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * One thread's cache, keyed by identity. It is not told when a key goes out of use, so it is
 * emptied when full.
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

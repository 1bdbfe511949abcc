package dev.grantfree.run;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Writes once to the part of the heap that new objects go to. The system hands out a page when it
 * is first written, which takes as long as many short slots, above all in a virtual machine.
 */
final class HeapWarmUp {
  private static final Duration LONGEST = Duration.ofSeconds(6);
  private static final int CHUNK_BYTES = 64 << 10;
  private static final int CHUNKS_AT_ONCE = 64;

  // Collections in quick succession would make the collector grow the heap, later and in the run.
  private static final Duration REST = Duration.ofMillis(1);

  // The collector may enlarge that part after its first round, and moves it when the heap grows.
  private static final int COLLECTIONS = 2;

  @SuppressWarnings("unused") // Written so that the JIT cannot drop the work.
  private static volatile byte[] sink = new byte[0];

  private HeapWarmUp() {}

  static void run() {
    long start = System.nanoTime();
    long enough = collections() + COLLECTIONS;
    long heapBytes = Runtime.getRuntime().totalMemory();
    while (collections() < enough && System.nanoTime() - start < LONGEST.toNanos()) {
      for (int i = 0; i < CHUNKS_AT_ONCE; i++) {
        sink = new byte[CHUNK_BYTES];
      }
      LockSupport.parkNanos(REST.toNanos());
      if (Runtime.getRuntime().totalMemory() > heapBytes) {
        heapBytes = Runtime.getRuntime().totalMemory();
        enough = collections() + COLLECTIONS;
      }
    }
  }

  private static long collections() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(collector -> collector.getCollectionCount())
        .sum();
  }
}

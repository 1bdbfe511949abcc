package dev.grantfree.cell.stream;

import akka.NotUsed;
import akka.stream.javadsl.BidiFlow;
import akka.stream.javadsl.Flow;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.measure.SlotResult;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/**
 * The receiver that all cells share, as a flow from slots to their results.
 *
 * <pre>
 * slots   ──→ ┌───────┐ ── batches ──→ ┌─────────┐
 *             │ queue │                │ workers │
 * results ←── └───────┘ ←─ recovered ─ └─────────┘
 * </pre>
 */
public final class RecoveryStream {
  private RecoveryStream() {}

  /** It can be run once, and recovers on {@code threads}. */
  public static Flow<StationOutput, SlotResult, NotUsed> create(
      RunContext run, ReceiverSetup receiver, Executor threads) {
    Queue<SlotResult> decided = new ArrayDeque<>();
    Scheduler scheduler =
        run.pacing().isRealTime()
            ? new RealTimeScheduler(receiver, run.cells().size(), run.clock()::now, decided::add)
            : new VirtualScheduler(receiver, decided::add);
    Map<Integer, Worker.Stateful> ofCells = new ConcurrentHashMap<>();
    ThreadLocal<Worker> worker =
        ThreadLocal.withInitial(
            () -> new Worker(receiver, run.clock()::now, run.incidents(), ofCells));
    var workers =
        Flow.<List<RecoveryTask>>create()
            .mapAsyncUnordered(
                scheduler.parallelism(),
                batch ->
                    CompletableFuture.supplyAsync(
                        () -> worker.get().serve(batch),
                        scheduler.isBrief(batch) ? run.lateness()::lend : threads));
    return BidiFlow.fromGraph(new QueueStage(scheduler, decided)).join(workers);
  }
}

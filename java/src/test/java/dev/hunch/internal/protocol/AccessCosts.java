package dev.hunch.internal.protocol;

import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.rewrite.Specialiser;
import dev.hunch.internal.settings.ProtocolName;
import dev.hunch.internal.settings.Settings;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Map;

/** Not a test: a program that measures the constants of {@link CostModel}, on one thread. */
final class AccessCosts {
  private static final int CHUNK = 2048;
  private static final int LENGTH = 1 << 20;
  private static final int SWEEPS = 41;
  private static final int ACCESSES_PER_ITERATION = 2;

  private final LongArray cells = LongArray.allocate(Arena.ofAuto(), LENGTH);
  private final IntBody<RuntimeException> body = (tx, i) -> cells.set(tx, i, cells.get(tx, i) + 1);
  private final Kernels kernels =
      Specialiser.prepare(body, BodyKind.INT, Settings.of(Map.of("hunch.specialize", "on")))
          .copies();

  public static void main(String[] args) throws Throwable {
    System.out.println("nanoseconds per access, median of " + SWEEPS + " sweeps");
    AccessCosts costs = new AccessCosts();
    costs.print("plain", ProtocolName.ADAPTIVE, Mode.SEQUENTIAL);
    costs.print("page table", ProtocolName.ADAPTIVE, Mode.AHEAD);
    costs.print("owner words, ahead", ProtocolName.ADDRESS_OWNER, Mode.AHEAD);
    costs.print("owner words, head", ProtocolName.ADDRESS_OWNER, Mode.WATCHED);
  }

  private void print(String label, ProtocolName name, Mode mode) throws Throwable {
    Chunks chunks = new Chunks(name, 1 << 28);
    chunks.habits.of(0).sawFirstWrite();
    // The plain journal reports nothing to the model, which would switch buffers in mid-sweep.
    Protocol protocol = name == ProtocolName.ADAPTIVE ? chunks.protocol.lazy : chunks.protocol;
    Journal journal = protocol.newJournal(chunks.newPool());
    HeadViews headViews = protocol.newHeadViews();
    Attempt attempt = new Attempt(mode, mode == Mode.AHEAD ? journal : headViews, Supervisor.NONE);
    long[] nanos = new long[SWEEPS];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int from = 0; from < LENGTH; from += CHUNK) {
        journal.begin(chunks.head(), chunks.head());
        headViews.begin(chunks.head());
        attempt.reset();
        nanos[sweep] += time(attempt, from);
        journal.commit();
        chunks.retireHead();
      }
    }
    Arrays.sort(nanos);
    double accesses = (double) LENGTH * ACCESSES_PER_ITERATION;
    System.out.printf("%-20s %5.1f%n", label, nanos[SWEEPS / 2] / accesses);
  }

  private long time(Attempt attempt, int from) throws Throwable {
    long began = System.nanoTime();
    try {
      Driver.run(attempt, kernels, body, from, from + CHUNK);
    } catch (Abandoned tableIsFull) {
      // Rare once the table has grown, and then short by less than a chunk.
    }
    return System.nanoTime() - began;
  }
}

package dev.hunch.internal.run.views;

import dev.hunch.IntBody;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.journal.AccessProfiles;
import dev.hunch.internal.journal.ValueProtocol;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.SchedulerHook;
import dev.hunch.internal.tuning.ChunkCounts;
import java.util.List;

/**
 * Runs one episode of a window, with a chunk for each iteration. Two actors play the caller and the
 * worker.
 */
final class Episode {
  private static final Simd SCALAR = new Simd(Choice.OFF);

  /** A caller's episodes follow each other, so they can share buffers as its loops do. */
  private static final ThreadLocal<Workspace> WORKSPACE =
      ThreadLocal.withInitial(() -> new Workspace(2, 1 << 20));

  /** Written by the caller; volatile, as the pool's list of jobs is. */
  private volatile SlotWindow offered;

  ChunkCounts lead(int iterations, IntBody<?> body) {
    ValueProtocol protocol = new ValueProtocol(new AccessProfiles(), List.of(), SCALAR);
    Slots slots = new Slots(protocol, WORKSPACE.get(), 2);
    SlotWindow.Plan plan =
        new SlotWindow.Plan(
            0, iterations, 1, 0, Long.MAX_VALUE / 2, true, false, Double.POSITIVE_INFINITY);
    SlotWindow window =
        new SlotWindow(plan, Drivers.shared(BodyKind.INT), body, slots, SchedulerHook.NONE);
    offered = window;
    // Wait for the worker to enter. An episode is so short that it would mostly come too late.
    for (int rounds = 0; window.hasRoom(); ) {
      rounds = Backoff.pause(rounds);
    }
    window.runAsCaller();
    window.leave();
    window.awaitOnly(0);
    if (window.failure() != null) {
      throw new AssertionError(window.failure());
    }
    return slots.drainCounts();
  }

  void help() {
    for (int rounds = 0; offered == null; ) {
      rounds = Backoff.pause(rounds);
    }
    if (offered.tryEnter()) {
      offered.work(1);
      offered.leave();
    }
  }
}

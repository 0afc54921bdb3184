package dev.hunch.internal.run.window;

import dev.hunch.IntBody;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.protocol.Habits;
import dev.hunch.internal.protocol.value.ValueProtocol;
import dev.hunch.internal.settings.Choice;
import dev.hunch.internal.threads.Idle;
import dev.hunch.internal.threads.Probe;
import dev.hunch.internal.tuning.ChunkCounts;
import java.util.List;

/** One window with a chunk for each iteration, which two actors run as caller and worker. */
final class Episode {
  private static final Simd SCALAR = new Simd(Choice.OFF);

  /** A caller's episodes follow each other, so they can share buffers as its loops do. */
  private static final ThreadLocal<Workspace> WORKSPACE =
      ThreadLocal.withInitial(() -> new Workspace(2, 1 << 20));

  /** Written by the caller; volatile, as the pool's list of jobs is. */
  private volatile Window offered;

  ChunkCounts lead(int iterations, IntBody<?> body) {
    ValueProtocol protocol = new ValueProtocol(new Habits(), List.of(), SCALAR);
    Slots slots = new Slots(protocol, WORKSPACE.get(), 2);
    Window.Plan plan =
        new Window.Plan(
            0, iterations, 1, 0, Long.MAX_VALUE / 2, true, false, Double.POSITIVE_INFINITY);
    Window window = new Window(plan, Drivers.shared(BodyKind.INT), body, slots, Probe.NONE);
    offered = window;
    // An episode is so short that the worker would mostly come too late.
    for (int rounds = 0; window.hasRoom(); ) {
      rounds = Idle.pause(rounds);
    }
    window.lead(false);
    window.leave();
    window.awaitOnly(0);
    if (window.failure() != null) {
      throw new AssertionError(window.failure());
    }
    return slots.drainCounts();
  }

  void help() {
    for (int rounds = 0; offered == null; ) {
      rounds = Idle.pause(rounds);
    }
    if (offered.tryEnter()) {
      offered.work(1);
      offered.leave();
    }
  }
}

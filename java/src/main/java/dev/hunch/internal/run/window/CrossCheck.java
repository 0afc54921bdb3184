package dev.hunch.internal.run.window;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.ExpectedWrites;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.run.Round;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tests what cannot be proved: that a copy does what the running class does. The caller runs one
 * iteration in the copy, into buffers that are never committed, and then in the unchanged body.
 */
public final class CrossCheck implements ChunkRun.Monitor {
  /** A long iteration in a cold copy would cost more than the test is worth. */
  private static final long LONGEST_NANOS = 3_000_000;

  private final long began = System.nanoTime();
  private final boolean hasNoDeadline;

  /**
   * @param hasNoDeadline whether the copy may take as long as it needs
   */
  public CrossCheck(boolean hasNoDeadline) {
    this.hasNoDeadline = hasNoDeadline;
  }

  /**
   * Runs the first iteration of a round in the copy; returns the writes to expect, or null if the
   * copy ran out of stack or memory.
   */
  public @Nullable ExpectedWrites predict(Round round, Rewrites.Fit fit, ChunkRun run) {
    try {
      do {
        run.begin(Objects.requireNonNull(fit.copy()), fit.fixed(), 1, this);
        var _ = run.run(round.body(), round.items, round.from, round.from + 1);
      } while (run.hasOverflowed() && !isAbandoned() && run.makeRoom());
      return new ExpectedWrites(run);
    } catch (VirtualMachineError full) {
      return null;
    } finally {
      run.cancel();
    }
  }

  @Override
  public boolean isViable(boolean mustBeSure) {
    return !isAbandoned() && (hasNoDeadline || !mustBeSure);
  }

  @Override
  public boolean isAbandoned() {
    return !hasNoDeadline && System.nanoTime() - began > LONGEST_NANOS;
  }
}

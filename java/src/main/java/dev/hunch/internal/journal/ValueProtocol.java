package dev.hunch.internal.journal;

import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.threads.WorkSharing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds what the chunks of one run through views share, and creates their journals. Each array has
 * a {@link Strategy}, validation is by stamp or by value, and no speculative store reaches memory.
 */
public final class ValueProtocol {
  public final AccessProfiles accessProfiles;
  public final Aliases aliases;
  final Simd simd;

  /** Arrays that the body is expected to use. Views of them are made before it runs. */
  final List<ArrayData> expected;

  /** Written by the caller between episodes, and published with the window. */
  WorkSharing sharing = WorkSharing.ALONE;

  public ValueProtocol(AccessProfiles accessProfiles, List<ArrayData> expected, Simd simd) {
    this.accessProfiles = accessProfiles;
    this.aliases = new Aliases(accessProfiles);
    this.simd = simd;
    this.expected = expected;
    for (ArrayData data : expected) {
      aliases.trackedArrayOf(data);
    }
  }

  /**
   * Sets the threads that may share large validations and commits. Called before each episode,
   * while no chunk is running.
   */
  public void shareWith(WorkSharing threads) {
    sharing = threads;
  }

  public Journal newJournal(BufferPool pool) {
    return new Journal(this, pool);
  }

  public ForkJournal newForkJournal(BufferPool pool) {
    return new ForkJournal(this, pool);
  }

  public HeadViews newHeadViews() {
    return new HeadViews(this);
  }

  /** Why nothing more can run ahead in this loop, or null. */
  public @Nullable String obstacle() {
    return aliases.obstacle();
  }
}

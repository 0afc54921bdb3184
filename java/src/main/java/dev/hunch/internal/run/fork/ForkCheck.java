package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.settings.Settings;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Says which blocks of one call of a region are safe to fork. Any strand may ask. */
final class ForkCheck {
  enum Verdict {
    NOW,
    NOT_YET,
    NEVER
  }

  /** Each check takes time, so the governor stops forking after this many refusals. */
  private static final int TOLERATED_REFUSALS = 256;

  private final BlockKernels blocks;
  private final Settings settings;

  /** How many blocks were not safe to fork. Any strand, atomically. */
  private final AtomicLong refusals = new AtomicLong();

  /** Whether a fork has code that only the caller may run. Any strand may set it; volatile. */
  private volatile boolean needsCaller;

  /** Why some block was not forked, or null. Any strand may write it; volatile. */
  private volatile @Nullable String refusal;

  ForkCheck(BlockKernels blocks, Settings settings) {
    this.blocks = blocks;
    this.settings = settings;
  }

  /** Both blocks must be safe, since the second may run twice, and runs beside the first. */
  Verdict mayFork(Block<?> first, Block<?> second, Attempt attempt) {
    BodyProfile one = blocks.prepared(first, attempt);
    BodyProfile other = blocks.prepared(second, attempt);
    if (!one.isPrepared() || !other.isPrepared()) {
      return Verdict.NOT_YET;
    }
    if (settings.sideEffects() == Settings.SideEffects.TRUST) {
      return Verdict.NOW;
    }
    CallCheck earlier = one.checkFor(first, null, 0, 1);
    CallCheck later = other.checkFor(second, null, 0, 1);
    try {
      return earlier == null || later == null ? Verdict.NOT_YET : judge(earlier, later, other);
    } finally {
      if (earlier != null) {
        one.release(earlier);
      }
      if (later != null) {
        other.release(later);
      }
    }
  }

  private Verdict judge(CallCheck first, CallCheck second, BodyProfile forked) {
    String why = first.obstacle();
    why = why != null ? why : second.obstacle();
    why = why != null ? why : first.obstacleTo(second);
    why = why != null ? why : second.whyEndless(forked.preparation().copies() != null);
    if (why == null) {
      if (second.footprint.hasIrrevocable) {
        needsCaller = true;
      }
      return Verdict.NOW;
    }
    refusal = why;
    refusals.incrementAndGet();
    return Verdict.NEVER;
  }

  /** Whether a fork may go on in place on its own thread, once its parent waits for it. */
  boolean promotes() {
    return !needsCaller;
  }

  @Nullable String refusal() {
    return refusal;
  }

  boolean refusesTooMany() {
    return refusals.get() > TOLERATED_REFUSALS;
  }
}

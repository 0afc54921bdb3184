package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;

/** Prepares the blocks of one call of a region, and picks the code that runs each. */
final class BlockKernels {
  private static final int ORDINARY_BLOCKS = 32;

  private final Engine engine;

  /**
   * How many more blocks use the ordinary accessors; see {@code
   * TrackingProfile.takeFirstRunAsHead}. Any strand, unsynchronised: a hint.
   */
  private int ordinaryBlocksLeft;

  BlockKernels(Engine engine) {
    this.engine = engine;
  }

  /** The next few blocks that run in place use the ordinary accessors. */
  void useOrdinaryAccessors() {
    ordinaryBlocksLeft = ORDINARY_BLOCKS;
  }

  /** Has both blocks prepared, and says whether they are. */
  boolean arePrepared(Block<?> first, Block<?> second, Attempt attempt) {
    boolean firstIsPrepared = prepared(first, attempt).isPrepared();
    return prepared(second, attempt).isPrepared() && firstIsPrepared;
  }

  Kernels kernelsOf(Block<?> block) {
    return engine.profileOf(block, BodyKind.BLOCK).kernels();
  }

  Kernels kernelsFor(Block<?> block, Attempt attempt) {
    BodyProfile blockProfile = prepared(block, attempt);
    // A block that runs ahead needs the polls that only its copy has.
    if (ordinaryBlocksLeft > 0 && !attempt.isSpeculative()) {
      ordinaryBlocksLeft--;
      return Drivers.shared(BodyKind.BLOCK);
    }
    return blockProfile.kernels();
  }

  /**
   * Returns a block's profile, and starts to prepare the block unless the stack is speculative and
   * so may be nearly full.
   */
  BodyProfile prepared(Block<?> block, Attempt attempt) {
    BodyProfile blockProfile = engine.profileOf(block, BodyKind.BLOCK);
    if (!blockProfile.isPrepared() && !attempt.isSpeculative()) {
      blockProfile.prepareSoon(block, null);
    }
    return blockProfile;
  }
}

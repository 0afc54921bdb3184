package dev.hunch.internal.engine;

import dev.hunch.internal.atomic.EffectCheck;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.Footprints;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.read.AgentWatch;
import dev.hunch.internal.rewrite.read.Agents;
import dev.hunch.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What the analysis of loops says of one class of atomic block: whether it changes only Hunch
 * memory, and starts no static initialiser. Until that is known, it runs serially. Thread-safe.
 */
public final class BlockEffects implements EffectCheck {
  private static final String COSTLY =
      "its calls may reach too many objects to look at before each block";

  /** A serial run is cheaper than a look at more objects than this. */
  private static final int MOST_OBJECTS = 64;

  /** A refusal stands for this many blocks. */
  private static final int PERIOD = 256;

  private final BodyProfile profile;
  private final Settings settings;

  /** Whether the verdict holds for any objects. Written by any thread; volatile. */
  private volatile boolean isAlwaysClean;

  /**
   * Whether the last look at its memory has passed, as {@link CallCheck#obstacle} has it. Once it
   * has, single blocks are spared that. Written by any thread; volatile.
   */
  private volatile boolean hasCleanMemory;

  // Any thread, unsynchronised: hints, which can only make a block run serially.
  private @Nullable String refusal;
  private int blocks;

  BlockEffects(BodyProfile profile, Settings settings) {
    this.profile = profile;
    this.settings = settings;
  }

  @Override
  public @Nullable String whySerial(Object body) {
    if (isAlwaysClean) {
      return doubt();
    }
    String known = refusal;
    return known != null && !settings.preparesAtOnce() && (++blocks & (PERIOD - 1)) != 0
        ? known
        : check(body, !hasCleanMemory, MOST_OBJECTS);
  }

  /** {@link #whySerial}, by all the body's objects as they are now, however long that takes. */
  public @Nullable String check(Object body) {
    return check(body, true, Long.MAX_VALUE);
  }

  private @Nullable String check(Object body, boolean looksAtMemory, long mostObjects) {
    Footprints footprints = profile.blockFootprints();
    CallCheck check = footprints == null ? null : profile.checkFor(footprints, body, null, 0, 1);
    if (footprints == null || check == null) {
      return Limits.NEW;
    }
    Footprint footprint = check.footprint;
    boolean isSure = check.isSure() && check.guardedObjects() <= mostObjects;
    String why = footprint.barrier != null ? footprint.barrier : isSure ? doubt() : COSTLY;
    if (why == null && looksAtMemory) {
      why = obstacleIn(check);
      hasCleanMemory = why == null;
    }
    footprints.release(check);
    if (refusal != null || why != null) {
      refusal = why;
    }
    if (footprint.holdsForAllObjects()) {
      isAlwaysClean = why == null;
    }
    return why;
  }

  private static @Nullable String obstacleIn(CallCheck check) {
    try {
      return check.obstacle();
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      return Limits.UNCHECKED;
    }
  }

  private @Nullable String doubt() {
    return !settings.trustsClassFiles() && AgentWatch.seesAgent() ? Agents.DOUBT : null;
  }
}

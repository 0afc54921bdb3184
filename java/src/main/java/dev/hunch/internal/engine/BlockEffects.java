package dev.hunch.internal.engine;

import dev.hunch.internal.atomic.EffectCheck;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.memory.WrappedTypes;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.Footprints;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.read.AgentWatch;
import dev.hunch.internal.rewrite.read.Agents;
import dev.hunch.internal.settings.HardwareSettings;
import dev.hunch.internal.settings.HardwareSettings.Use;
import dev.hunch.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Decides, with the analysis that loops use, whether one class of atomic block is <i>clean</i>: it
 * changes only Hunch memory and starts no static initialiser, so it may run more than once. A block
 * that is not known to be clean runs serially. Thread-safe.
 */
public final class BlockEffects implements EffectCheck {
  private static final String TOO_MANY_OBJECTS =
      "it may reach too many objects to check before each block";

  /** A serial run is cheaper than checking more objects than this. */
  private static final int MOST_OBJECTS = 64;

  /** After a refusal, one block in this many is checked again. */
  private static final int BLOCKS_PER_RECHECK = 256;

  private final BodyProfile profile;
  private final Settings settings;

  /**
   * The value of {@link #cleanUnlessWrapped} when the block's objects must be checked each time.
   */
  private static final int UNKNOWN = WrappedTypes.ANY;

  /**
   * The block is clean, whatever its objects, while none of these {@link WrappedTypes} is wrapped.
   * Written by any thread; volatile.
   */
  private volatile int cleanUnlessWrapped = UNKNOWN;

  // Any thread, unsynchronised: hints, which can only make a block run serially.
  private @Nullable String refusal;
  private int blocks;

  /**
   * Whether the last check found an allocation, which would abort a hardware transaction. Any
   * thread, unsynchronised: a hint.
   */
  private boolean allocates;

  BlockEffects(BodyProfile profile, Settings settings) {
    this.profile = profile;
    this.settings = settings;
  }

  @Override
  public @Nullable String whySerial(Object body) {
    return isTrusted() ? null : whyNotClean(body);
  }

  @Override
  public boolean suitsHardware(Object body) {
    return (!isTrusted() || whyNotClean(body) == null) && !allocates;
  }

  private boolean isTrusted() {
    return settings.sideEffects() == Settings.SideEffects.TRUST;
  }

  private @Nullable String whyNotClean(Object body) {
    if (!WrappedTypes.includeAny(cleanUnlessWrapped)) {
      return whyOutdated();
    }
    String known = refusal;
    return known != null && !settings.preparesAtOnce() && (++blocks & (BLOCKS_PER_RECHECK - 1)) != 0
        ? known
        : check(body, MOST_OBJECTS);
  }

  /** Like {@link #whySerial}, but checks all the body's objects now, however long that takes. */
  public @Nullable String check(Object body) {
    return isTrusted() ? null : check(body, Long.MAX_VALUE);
  }

  private @Nullable String check(Object body, long mostObjects) {
    Footprints footprints = profile.blockFootprints();
    CallCheck check = footprints == null ? null : profile.checkFor(footprints, body, null, 0, 1);
    if (footprints == null || check == null) {
      return Limits.NEW;
    }
    Footprint footprint = check.footprint;
    boolean isSure = check.isSure() && check.guardedObjects() <= mostObjects;
    String why =
        footprint.barrier != null ? footprint.barrier : isSure ? whyOutdated() : TOO_MANY_OBJECTS;
    if (why == null && WrappedTypes.includeAny(footprint.directTypes)) {
      why = obstacleIn(check, mostObjects);
    }
    footprints.release(check);
    noteForHardware(footprint, why);
    if (refusal != null || why != null) {
      refusal = why;
    }
    int verdict = why == null && footprint.holdsForAllObjects() ? footprint.directTypes : UNKNOWN;
    if (verdict != cleanUnlessWrapped) {
      cleanUnlessWrapped = verdict;
    }
    return why;
  }

  private void noteForHardware(Footprint footprint, @Nullable String whySerial) {
    if (allocates != (footprint.allocation != null)) {
      allocates = footprint.allocation != null;
    }
    HardwareSettings hardware = settings.atomic().hardware();
    String obstacle =
        whySerial == null && hardware.use() == Use.BODY ? footprint.allocation : whySerial;
    // A block that waits for a class to be initialised may be the one that initialises it.
    if (hardware.required() && obstacle != null && footprint.awaited.isEmpty()) {
      throw Hardware.missing(obstacle);
    }
  }

  private static @Nullable String obstacleIn(CallCheck check, long mostObjects) {
    try {
      return check.comparedObjects() > mostObjects ? TOO_MANY_OBJECTS : check.obstacle();
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      return Limits.UNCHECKED;
    }
  }

  private @Nullable String whyOutdated() {
    return !settings.trustsClassFiles() && AgentWatch.seesAgent() ? Agents.REASON : null;
  }
}

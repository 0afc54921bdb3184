package dev.hunch.internal.engine;

import dev.hunch.internal.atomic.BlockCode;
import dev.hunch.internal.atomic.BlockCopy;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.attempt.Kernels;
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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides, with the analysis that loops use, how one class of atomic block may run. A block is
 * <i>clean</i> if it changes only Hunch memory and starts no static initialiser, and may then run
 * more than once. So may the copy of any block, which ends before it would do either. Thread-safe.
 */
public final class BlockEffects implements BlockCode {
  private static final Ways NEW = Ways.serially(Limits.NEW);
  private static final Ways OUTDATED = Ways.serially(Agents.REASON);
  private static final String TOO_MANY_OBJECTS =
      "it may reach too many objects to check before each block";

  /** A serial run is cheaper than checking more objects than this. */
  private static final int MOST_OBJECTS = 64;

  /** While there is no lasting answer, a block that loses by that is checked once in this many. */
  private static final int BLOCKS_PER_RECHECK = 256;

  /**
   * An answer that holds whatever the block's objects are.
   *
   * @param unlessWrapped the {@link WrappedTypes} of which none may be wrapped
   * @param awaitsClass whether the copy has a barrier that a class's initialisation will remove
   */
  private record Lasting(Ways ways, int unlessWrapped, boolean awaitsClass) {}

  private final BodyProfile profile;
  private final Class<?> bodyClass;
  private final Settings settings;
  private final Hotness hotness = new Hotness();

  /** Null until the block is worth analysing. Written by any thread; volatile. */
  private volatile @Nullable Footprints analyses;

  /** Null if the block's objects must be checked each time. Written by any thread; volatile. */
  private volatile @Nullable Lasting lasting;

  /** The answer under {@code trust}, once it is final. Written by any thread; volatile. */
  private volatile @Nullable Ways trusted;

  // Any thread, unsynchronised: hints, which can only make a block run more slowly.
  private @Nullable Ways refusal;
  private int blocks;
  private boolean isAnalysed;
  private boolean hasCopy;

  /**
   * Whether the last check found an allocation, which would abort a hardware transaction. Any
   * thread, unsynchronised: a hint.
   */
  private boolean allocates;

  BlockEffects(BodyProfile profile, Class<?> bodyClass, Settings settings) {
    this.profile = profile;
    this.bodyClass = bodyClass;
    this.settings = settings;
  }

  /** Whether the block has all the code that it is worth, so that it need not be timed. */
  public boolean isPrepared() {
    return analyses != null && (hasCopy || profile.isPrepared());
  }

  /**
   * Counts time spent in the block. That first has it analysed, and then, if it has no copy, has
   * its kernels specialised.
   */
  public void ranUnprepared(Object body, long nanos) {
    if (analyses == null) {
      if (hotness.add(nanos) || settings.preparesAtOnce()) {
        analyses = Footprints.ofBlock(bodyClass, profile.kind, settings);
      }
    } else if (isAnalysed && !isPrepared()) {
      profile.ranUnprepared(body, null, nanos);
    }
  }

  /** Counts a call that is too short to time. */
  public void countCall(Object body) {
    if (!isPrepared()) {
      ranUnprepared(body, Hotness.UNTIMED_CALL_NANOS);
    }
  }

  @Override
  public Kernels kernelsFor(Object body) {
    if (isAnalysed) {
      profile.countCall(body);
    }
    return profile.kernels();
  }

  @Override
  public Ways waysOf(Object body) {
    return isTrusted() ? trustedWays(body) : checkedWays(body);
  }

  /** Like {@link #waysOf}, but checks all the body's objects now, however long that takes. */
  public Ways check(Object body) {
    return isTrusted() ? trustedWays(body) : check(body, Long.MAX_VALUE);
  }

  @Override
  public void metBarrier() {
    Lasting known = lasting;
    if (known != null && known.awaitsClass()) {
      lasting = null;
    }
  }

  @Override
  public boolean suitsHardware(Object body) {
    return (!isTrusted() || checkedWays(body).whySerial() == null) && !allocates;
  }

  public boolean isTrusted() {
    return settings.sideEffects() == Settings.SideEffects.TRUST;
  }

  private Ways trustedWays(Object body) {
    Ways known = trusted;
    if (known != null) {
      return isOutdated() ? Ways.UNCHANGED : known;
    }
    Footprints footprints = analyses;
    CallCheck check =
        footprints != null && (!isAnalysed || isDueForCheck())
            ? profile.checkFor(footprints, body, null, 0, 1)
            : null;
    if (footprints != null && check != null) {
      BlockCopy copy = waysIn(footprints, check.footprint).copy();
      if (check.footprint.awaited.isEmpty()) {
        trusted = new Ways(copy, null, /* isCopyOnly= */ false);
      }
      footprints.release(check);
    }
    return trusted == null ? Ways.UNCHANGED : trustedWays(body);
  }

  private Ways checkedWays(Object body) {
    Lasting known = lasting;
    if (known != null && !WrappedTypes.includeAny(known.unlessWrapped())) {
      return isOutdated() ? OUTDATED : known.ways();
    }
    Ways refused = refusal;
    return refused != null && !isDueForCheck() ? refused : check(body, MOST_OBJECTS);
  }

  private boolean isDueForCheck() {
    return settings.preparesAtOnce() || (++blocks & (BLOCKS_PER_RECHECK - 1)) == 0;
  }

  private Ways check(Object body, long mostObjects) {
    Footprints footprints = analyses;
    CallCheck check = footprints == null ? null : profile.checkFor(footprints, body, null, 0, 1);
    if (footprints == null || check == null) {
      return NEW;
    }
    Footprint footprint = check.footprint;
    Ways ways = waysIn(footprints, footprint);
    String obstacle = ways.allowsNone() ? null : obstacleIn(check, mostObjects);
    footprints.release(check);
    if (obstacle != null) {
      ways = Ways.serially(Objects.requireNonNullElse(ways.whySerial(), obstacle));
    }
    noteForHardware(footprint, ways.whySerial());
    remember(ways, footprint);
    return ways;
  }

  private Ways waysIn(Footprints footprints, Footprint footprint) {
    Ways ways = footprints.waysOf(footprint);
    if (!isAnalysed || hasCopy != (ways.copy() != null)) {
      Hotness.noteAnalysis();
      hasCopy = ways.copy() != null;
      isAnalysed = true;
    }
    return ways;
  }

  /** Why the block's objects keep it from running more than once, or null. */
  private @Nullable String obstacleIn(CallCheck check, long mostObjects) {
    if (!check.isSure() || check.guardedObjects() > mostObjects) {
      return TOO_MANY_OBJECTS;
    }
    if (isOutdated()) {
      return Agents.REASON;
    }
    if (!WrappedTypes.includeAny(check.footprint.directTypes)) {
      return null;
    }
    try {
      return check.comparedObjects() > mostObjects ? TOO_MANY_OBJECTS : check.obstacleInMemory();
    } catch (RuntimeException | LinkageError | VirtualMachineError failure) {
      return Limits.UNCHECKED;
    }
  }

  /** Writes a field only to change it, since many threads may check one class of block at once. */
  private void remember(Ways ways, Footprint footprint) {
    if (refusal != null || ways.allowsNone()) {
      refusal = ways.allowsNone() ? ways : null;
    }
    boolean lasts =
        !ways.allowsNone()
            && footprint.holdsForAllObjects()
            && !WrappedTypes.includeAny(footprint.directTypes);
    if (lasts || lasting != null) {
      lasting =
          lasts ? new Lasting(ways, footprint.directTypes, !footprint.awaited.isEmpty()) : null;
    }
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

  private boolean isOutdated() {
    return !settings.trustsClassFiles() && AgentWatch.seesAgent();
  }
}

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

  /** A serial run is cheaper than a check that takes longer than this. */
  private static final long LONGEST_CHECK_NANOS = 2_000;

  /** One check in so many is timed; a refusal stands for this many blocks. */
  private static final int PERIOD = 256;

  private final BodyProfile profile;
  private final Settings settings;

  /** Whether the verdict holds for any objects. Set by any thread; volatile. */
  private volatile boolean isAlwaysClean;

  // Any thread, unsynchronised: hints, which can only make a block run serially.
  private @Nullable String refusal;
  private int blocks;
  private boolean wasCostly;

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
    if ((++blocks & (PERIOD - 1)) != 0 && (known == null || !settings.preparesAtOnce())) {
      return known != null ? known : check(body).whySerial();
    }
    long began = System.nanoTime();
    Verdict verdict = check(body);
    boolean isCostly = settings.governor() && System.nanoTime() - began > LONGEST_CHECK_NANOS;
    // Twice in a row, as the thread may have been interrupted.
    refusal = verdict.whySerial() == null && isCostly && wasCostly ? COSTLY : refusal;
    wasCostly = isCostly;
    return verdict.whySerial();
  }

  /**
   * @param lasts whether the body has no code that could change what its calls reach
   */
  public record Verdict(@Nullable String whySerial, boolean lasts) {
    private static final Verdict NEW = new Verdict(Limits.NEW, false);
    private static final Verdict CLEAN = new Verdict(null, true);
    private static final Verdict CLEAN_FOR_NOW = new Verdict(null, false);
  }

  /** Looks at the body's objects as they are now, however long that takes. */
  public Verdict check(Object body) {
    Footprints footprints = profile.blockFootprints();
    CallCheck check = footprints == null ? null : profile.checkFor(footprints, body, null, 0, 1);
    if (footprints == null || check == null) {
      return Verdict.NEW;
    }
    Footprint footprint = check.footprint;
    boolean isSure = check.isSure();
    footprints.release(check);
    String why = footprint.barrier != null ? footprint.barrier : isSure ? doubt() : COSTLY;
    if (refusal != null || why != null) {
      refusal = why;
    }
    if (why != null) {
      return new Verdict(why, false);
    }
    if (footprint.holdsForAllObjects()) {
      isAlwaysClean = true;
    }
    return footprint.hasIrrevocable ? Verdict.CLEAN_FOR_NOW : Verdict.CLEAN;
  }

  private @Nullable String doubt() {
    return !settings.trustsClassFiles() && AgentWatch.seesAgent() ? Agents.DOUBT : null;
  }
}

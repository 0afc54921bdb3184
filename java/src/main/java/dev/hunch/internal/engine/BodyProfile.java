package dev.hunch.internal.engine;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.attempt.PlainBody;
import dev.hunch.internal.attempt.PlainDriver;
import dev.hunch.internal.jit.WideFrame;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.Footprints;
import dev.hunch.internal.rewrite.Preparation;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.rewrite.Specialiser;
import dev.hunch.internal.rewrite.Variants;
import dev.hunch.internal.rewrite.footprint.CallCheck;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.rewrite.read.AgentWatch;
import dev.hunch.internal.rewrite.read.Agents;
import dev.hunch.internal.settings.HardwareSettings.Use;
import dev.hunch.internal.settings.IgnoredSettings;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.StackCheck;
import dev.hunch.internal.tuning.Governor;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Holds all that an engine has learned about one class of body: its analysis, its copies and its
 * timings. It keeps no instance of that class. A body is <i>prepared</i> once it has been analysed
 * and, if it has a {@code Tx}, specialised. Thread-safe.
 */
public final class BodyProfile {
  /**
   * A body that cannot try its copies in short slices must run this many times as long before it is
   * prepared.
   */
  private static final int UNSLICED_DELAY = 10;

  /** The longest rest after a refusal, however long the check took. */
  private static final long LONGEST_REST_NANOS = 1_000_000_000;

  public final BodyKind kind;

  /** As {@link Footprints#runsThroughViews}. */
  public final boolean throughViews;

  public final Governor governor;
  public final CopyProfile copying = new CopyProfile();

  /** Null for a plain body, which is never a block. */
  private final @Nullable BlockEffects effects;

  /** Null unless {@code hunch.htm=body}. */
  public final @Nullable HardwareProfile hardware;

  /** Why the last episode was refused; null if it ran. Any caller, unsynchronised: a hint. */
  public @Nullable String refusal;

  /**
   * How long the body should run in order before it is checked again. Any caller, unsynchronised: a
   * hint.
   */
  public long restNanos;

  /** How many blocks the last {@code speculate} call ran. Any caller, unsynchronised: a hint. */
  public long lastBlocks;

  /**
   * The longest round whose objects a check can list; zero if there is no limit. Any caller,
   * unsynchronised: a hint.
   */
  private int longestRound;

  private final Class<?> bodyClass;
  private final Settings settings;
  private final @Nullable PlainBody plain;
  private final @Nullable String ignoredSettings;

  private final Hotness hotness = new Hotness();

  /** Whether the background thread has a task for this body. Set atomically by any caller. */
  private final AtomicBoolean queued = new AtomicBoolean();

  // Written by whichever thread prepares the body; volatile.
  private volatile @Nullable Kernels kernels;
  private volatile @Nullable Preparation preparation;
  private volatile @Nullable Footprints footprints;

  /**
   * Whether the kernels are copies, which a Java agent could make out of date. Written under this
   * profile's lock; volatile.
   */
  private volatile boolean hasWatchedCopies;

  /** Why the body's copies were disabled, or null. Written under this profile's lock; volatile. */
  private volatile @Nullable String whyDisabled;

  /** Written once, under this profile's lock; volatile for the readers that skip it. */
  private volatile @Nullable TrackingProfile tracking;

  BodyProfile(Class<?> bodyClass, BodyKind kind, Settings settings) {
    this.bodyClass = bodyClass;
    this.kind = kind;
    this.settings = settings;
    this.throughViews = Footprints.runsThroughViews(bodyClass, kind, settings);
    this.ignoredSettings = IgnoredSettings.inWords(settings, throughViews);
    this.governor = new Governor(/* buffers= */ throughViews);
    this.plain = kind.hasTx ? null : PlainBody.of(bodyClass);
    this.effects = kind.hasTx ? new BlockEffects(this, bodyClass, settings) : null;
    this.hardware = settings.atomic().hardware().use() == Use.BODY ? new HardwareProfile() : null;
  }

  /** For a body with a {@code Tx}. */
  public BlockEffects effects() {
    return Objects.requireNonNull(effects);
  }

  /** Announces the whole range of a call of a plain body. */
  public void expect(long from, long to) {
    var _ = Objects.requireNonNull(plain).driverFor(kind, from, to);
  }

  /** Runs iterations in place, with nothing tracked. Returns what {@link PlainDriver#run} does. */
  public long runPlainly(Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Exception {
    return plain != null
        ? plain.driverFor(kind, from, to).run(kind, body, items, from, to)
        : Driver.runInPlace(new Attempt(), kernels(), body, from, to);
  }

  /**
   * The code that runs a body with a {@code Tx}: its copies, or until it has some, driver loops
   * that call it unchanged.
   */
  public Kernels kernels() {
    if (hasWatchedCopies && AgentWatch.seesAgent()) {
      disable(Agents.REASON);
    }
    Kernels known = kernels;
    return known != null ? known : ordinaryKernels();
  }

  /** Drops the body's copies for good. Afterwards only the unchanged body runs, and in order. */
  public synchronized void disable(String why) {
    Preparation old = preparation;
    if (old != null) {
      preparation = new Preparation(null, old.roots(), old.sites(), why);
    }
    kernels = null;
    hasWatchedCopies = false;
    whyDisabled = why;
  }

  /** Why what the analysis has found may no longer be true of the body; null if it still is. */
  public @Nullable String whyOutdated() {
    if (isTrusted()) {
      return null;
    }
    return !settings.trustsClassFiles() && Agents.hasJavaAgent() ? Agents.REASON : whyDisabled;
  }

  /**
   * Like {@link #runPlainly}, but always calls the running class, and never a copy of its class
   * file.
   */
  public long runUnchanged(Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Exception {
    return plain != null
        ? runPlainly(body, items, from, to)
        : Driver.runInPlace(new Attempt(), Drivers.shared(kind), body, from, to);
  }

  private boolean isTrusted() {
    return kind.hasTx && settings.sideEffects() == Settings.SideEffects.TRUST;
  }

  private synchronized Kernels ordinaryKernels() {
    Kernels known = kernels;
    if (known == null) {
      // Inside a body the stack may be too full to define a class.
      known =
          kind.isLoop() && CurrentAttempt.attempt() == null
              ? Drivers.ownOf(bodyClass, kind)
              : Drivers.shared(kind);
      kernels = known;
    }
    return known;
  }

  public TrackingProfile tracking() {
    TrackingProfile known = tracking;
    return known != null ? known : makeTracking();
  }

  private synchronized TrackingProfile makeTracking() {
    TrackingProfile known = tracking;
    if (known == null) {
      known = new TrackingProfile(settings);
      tracking = known;
    }
    return known;
  }

  /** A body must not run ahead until it is prepared. */
  public boolean isPrepared() {
    return footprints != null;
  }

  /** For a body with a {@code Tx} that is prepared. */
  public Preparation preparation() {
    return Objects.requireNonNull(preparation);
  }

  /** Adds what is known of the body to the stats of a call. */
  public void describeIn(RunStats stats) {
    stats.ignored = ignoredSettings;
    stats.recentSpeedUp = governor.recentSpeedUp();
    Preparation prepared = preparation;
    if (prepared != null) {
      stats.notSpecialised = prepared.notSpecialised();
      stats.specialised |= prepared.notSpecialised() == null;
      if (throughViews && !tracking().arrayHistory.latest().isEmpty()) {
        stats.details().arrays = tracking().arrayHistory.latest();
      }
    }
  }

  /** Counts a call that is too short to time towards preparing the body. */
  public void countCall(Object body) {
    if (!isPrepared()) {
      ranUnprepared(body, null, Hotness.UNTIMED_CALL_NANOS);
    }
  }

  /** Counts time spent in the unprepared body, and has it prepared once that is worth doing. */
  public void ranUnprepared(Object body, @Nullable Object items, long nanos) {
    if (hotness.add(nanos) || settings.preparesAtOnce()) {
      prepareSoon(body, items);
    }
  }

  /**
   * Like {@link #ranUnprepared}, for a region or for long iterations with a {@code Tx}. Their time
   * counts for less, because the caller has to run their copies before the JIT has compiled them,
   * and a short program never makes up for that.
   */
  public void ranUnsliced(Object body, long nanos) {
    ranUnprepared(body, null, nanos / UNSLICED_DELAY);
  }

  /** Has the body prepared, without waiting for that unless the settings say so. */
  public void prepareSoon(Object body, @Nullable Object items) {
    if (!kind.hasTx && settings.threads() == 1) {
      return;
    }
    if (settings.preparesAtOnce()) {
      prepareNow(body, items);
    } else {
      queue(() -> prepare(body, items));
    }
  }

  public void prepareNow(Object body, @Nullable Object items) {
    if (!isPrepared()) {
      prepare(body, items);
    }
  }

  private void queue(Runnable task) {
    if (!queued.get() && queued.compareAndSet(false, true)) {
      AnalysisThread.execute(
          () -> {
            task.run();
            queued.set(false);
          });
    }
  }

  private void prepare(Object body, @Nullable Object items) {
    if (kind.hasTx && preparation == null) {
      Preparation prepared = Specialiser.prepare(body, kind, settings);
      boolean isWatched = prepared.copies() != null && !settings.trustsClassFiles();
      // The first call of seesAgent loads classes, which a speculative stack may have no room for.
      var _ = isWatched && AgentWatch.seesAgent();
      synchronized (this) {
        preparation = prepared;
        hasWatchedCopies = isWatched;
        kernels = prepared.copies() != null ? prepared.copies() : kernels;
      }
    }
    Footprints found = Footprints.of(bodyClass, kind, settings);
    if (settings.threads() > 1) {
      analyse(found, body, items, 0, 1);
      // Initialises the class for partitions, whose caller may lack the time or the stack.
      if (StackCheck.hasRoom()) {
        WideFrame.require();
      }
    }
    footprints = found;
    Hotness.noteAnalysis();
  }

  private void analyse(
      Footprints known, Object body, @Nullable Object items, long from, int count) {
    String barrier = known.analyse(body, items, from, count);
    refuse(isTrusted() ? null : barrier, 0);
  }

  /**
   * A check of some iterations of a prepared body, which must be {@linkplain #release released}. If
   * the body now reaches objects of new classes, it is analysed again, and until then this is null.
   */
  public @Nullable CallCheck checkFor(Object body, @Nullable Object items, long from, int count) {
    return checkFor(Objects.requireNonNull(footprints), body, items, from, count);
  }

  @Nullable CallCheck checkFor(
      Footprints known, Object body, @Nullable Object items, long from, int count) {
    CallCheck check = queued.get() ? null : known.checkFor(body, items, from, count);
    if (check != null || CurrentAttempt.isSpeculative()) {
      return check;
    }
    if (!settings.preparesAtOnce()) {
      queue(() -> analyse(known, body, items, from, count));
      return null;
    }
    var _ = known.analyse(body, items, from, count);
    return known.checkFor(body, items, from, count);
  }

  /** Like {@link #checkFor}, for the copies of a plain body: null until one has been made. */
  public Rewrites.@Nullable Fit copyFor(Object body, @Nullable Object items, long from, int count) {
    Rewrites known = Objects.requireNonNull(footprints).rewrites;
    // A check that is sure to fail would only compete with the thread that is rewriting.
    Rewrites.Fit fit = queued.get() ? null : known.find(body, items, from, count);
    if (fit == null && settings.preparesAtOnce()) {
      known.add(body, items, from, count);
      return known.find(body, items, from, count);
    }
    if (fit == null) {
      queue(() -> known.add(body, items, from, count));
    }
    return fit;
  }

  /** Has a variant made if it is missing, without waiting for that unless the settings say so. */
  public void requestVariant(Variants variants, Variant variant) {
    if (!variants.lacks(variant)) {
      return;
    }
    Runnable make =
        () -> {
          if (variants.make(variant)) {
            copying.variant.favourAlternative();
            governor.restartWarmUp();
          }
        };
    if (settings.preparesAtOnce()) {
      make.run();
    } else {
      queue(make);
    }
  }

  public void release(CallCheck check) {
    Objects.requireNonNull(footprints).release(check);
  }

  /** Records why an episode was refused, and for how long the body then runs in order. */
  public void refuse(@Nullable String why, long nanos) {
    refusal = why;
    restNanos = Math.min(nanos, LONGEST_REST_NANOS);
  }

  /** Clears the refusal, after an episode has run. */
  public void accept() {
    if (refusal != null) {
      refusal = null;
    }
  }

  public int longestRound(int otherwise) {
    return longestRound == 0 ? otherwise : longestRound;
  }

  public void limitRounds(int iterations) {
    longestRound = iterations;
  }
}

package dev.hunch.internal.engine;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.protocol.Habits;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.rewrite.Preparation;
import dev.hunch.internal.rewrite.Specialiser;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.tuning.ChunkSizer;
import dev.hunch.internal.tuning.Governor;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** All that an engine remembers about one class of body. It keeps no instance. Thread-safe. */
public final class BodyProfile {
  /** A body that has run for less than this in all is not worth the specialiser's time. */
  private static final long WORTH_PREPARING_NANOS = 500_000;

  private static final long UNTIMED_CALL_NANOS = 1_000;

  public final Governor governor = new Governor();
  public final ChunkSizer sizer = new ChunkSizer();
  public final Habits habits;
  public final ArrayNotes notes;

  /** How many blocks the last {@code speculate} call ran. Any caller, unsynchronised: a hint. */
  public long lastBlocks;

  /** Whether the body has ever run as a head. Any caller, unsynchronised: a hint. */
  private boolean hasLed;

  public final BodyKind kind;
  private final Settings settings;

  /** Time spent in the body before it was prepared. Any caller, atomically. */
  private final AtomicLong unpreparedNanos = new AtomicLong();

  /** Written by whichever thread prepared the body; volatile. */
  private volatile @Nullable Preparation preparation;

  BodyProfile(BodyKind kind, Settings settings) {
    this.kind = kind;
    this.settings = settings;
    this.habits = new Habits(settings.protocol());
    this.notes = new ArrayNotes(habits, settings.protocol());
  }

  /** Its values do not reach the engine, or a body's class would keep the engine alive. */
  static ClassValue<ByKind> cache(Settings settings) {
    return new ClassValue<>() {
      @Override
      protected ByKind computeValue(Class<?> bodyClass) {
        return new ByKind(settings);
      }
    };
  }

  /** One class can implement several kinds of body. */
  static final class ByKind {
    private final Settings settings;
    private final Map<BodyKind, BodyProfile> profiles = new ConcurrentHashMap<>(4);

    /** Any thread, plainly: a cache of an object whose state is final or volatile. */
    private @Nullable BodyProfile latest;

    private ByKind(Settings settings) {
      this.settings = settings;
    }

    BodyProfile of(BodyKind kind) {
      BodyProfile profile = latest;
      if (profile == null || profile.kind != kind) {
        profile = profiles.computeIfAbsent(kind, _ -> new BodyProfile(kind, settings));
        latest = profile;
      }
      return profile;
    }
  }

  /** Null until the body has been analysed; till then it must not run ahead. */
  public @Nullable Preparation preparation() {
    return preparation;
  }

  /** Adds what is known of the body to the tally of a call. */
  public void describeIn(Tally tally) {
    Preparation prepared = preparation;
    if (prepared != null) {
      tally.notSpecialised = prepared.notSpecialised();
      tally.specialised = prepared.notSpecialised() == null;
      tally.arrays = notes.latest();
    }
  }

  public Kernels kernels() {
    Preparation prepared = preparation;
    return prepared == null ? kind.ordinary : prepared.kernels();
  }

  /**
   * True once, when the body is about to lead for the first time and should do so through the
   * ordinary accessors. Its first write to each array then takes a slow path, and specialised code
   * that had taken it once would keep a call in its loop for good.
   */
  public boolean leadsOnTrial() {
    boolean first = !hasLed && settings.governor();
    hasLed = true;
    return first;
  }

  /** The kernels for a call that is too short to time, which counts towards having them made. */
  public Kernels kernelsForCall(Object body) {
    if (preparation == null && settings.preparesAtOnce()) {
      var _ = prepareNow(body);
    } else if (preparation == null) {
      ranUnprepared(body, UNTIMED_CALL_NANOS);
    }
    return kernels();
  }

  public Preparation prepareNow(Object body) {
    Preparation prepared = preparation;
    if (prepared == null) {
      prepared = Specialiser.prepare(body, kind, settings);
      preparation = prepared;
    }
    return prepared;
  }

  /** For a block, which is not timed by itself. */
  public void prepareSoon(Object body) {
    if (settings.preparesAtOnce()) {
      var _ = prepareNow(body);
    } else if (unpreparedNanos.get() < WORTH_PREPARING_NANOS) {
      ranUnprepared(body, WORTH_PREPARING_NANOS);
    }
  }

  /** Counts time spent in the unprepared body, and has it prepared once that is worth doing. */
  public void ranUnprepared(Object body, long nanos) {
    long before = unpreparedNanos.getAndAdd(nanos);
    if (before < WORTH_PREPARING_NANOS && before + nanos >= WORTH_PREPARING_NANOS) {
      Background.THREAD.execute(() -> prepareNow(body));
    }
  }

  /** One daemon thread for the JVM, which ends when it has nothing to do. */
  private static final class Background {
    static final Executor THREAD =
        new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Thread.ofPlatform()
                .name("hunch-specialiser")
                .daemon()
                .inheritInheritableThreadLocals(false)
                .factory());
  }
}

package dev.hunch;

import dev.hunch.internal.Startup;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.LoopTotals;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.settings.Settings;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs sequential loops on several cores, with exactly the sequential result.
 *
 * {@snippet :
 * Hunch.shared().forEach(0, rows, r -> {    // was: for (int r = 0; r < rows; r++)
 *   double sum = 0;
 *   for (int k = start[r]; k < start[r + 1]; k++) {
 *     sum += value[k] * x[column[k]];
 *   }
 *   y[r] = sum;
 * });
 * }
 *
 * <p>Every loop leaves in memory what the plain loop would, bit for bit, and throws what it would,
 * unwrapped, with the writes before the throw done and none after. An exception in work that is
 * squashed is never seen. A loop called inside a body with a {@link Tx} runs in place as part of
 * that body. An interrupt does not cut a loop short.
 *
 * <p>An instance is thread-safe. Loops may run at once and share arrays that they only read. A loop
 * returns when all its iterations are done, and their writes are then visible to the caller. No
 * loop or block may be started from a {@link Tx#onCommit} action: that throws {@link
 * IllegalStateException}.
 */
public final class Hunch implements AutoCloseable {
  /** Written under the class's lock; volatile for the readers that skip it. */
  private static volatile @Nullable Hunch shared;

  private final Startup startup;

  /**
   * @param settings null for the defaults
   */
  private Hunch(@Nullable Settings settings, boolean closeable) {
    this.startup = new Startup(settings, closeable);
    if (settings != null && settings.reportsAtExit()) {
      ExitReport.schedule();
    }
  }

  /**
   * The instance for the whole JVM, configured by the system properties at its first use.
   *
   * @throws IllegalArgumentException if a {@code hunch.*} property is unknown or has a bad value
   */
  public static Hunch shared() {
    Hunch instance = shared;
    return instance != null ? instance : createShared();
  }

  private static synchronized Hunch createShared() {
    Hunch instance = shared;
    if (instance == null) {
      instance = new Hunch(settingsOf(systemOptions()), false);
      shared = instance;
    }
    return instance;
  }

  /** Starts from the {@code hunch.*} system properties as they are now. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Runs {@code for (int i = from; i < to; i++) body.run(i)}. Whatever the body does, the outcome
   * is that loop's. It runs on several threads where Hunch can show that this changes nothing, and
   * has measured it to be faster; if it does not, the report says why.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report forEach(int from, int to, IntAction<X> body) throws X {
    return runPlain(BodyKind.EACH_INT, body, null, from, to);
  }

  /**
   * Like {@link #forEach(int, int, IntAction)}, for {@code for (T item : items) body.run(item)}.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalStateException if this instance is closed
   */
  public <T extends @Nullable Object, X extends Exception> Report forEach(
      T[] items, Action<T, X> body) throws X {
    return runPlain(
        BodyKind.EACH_ITEM, body, Objects.requireNonNull(items, "items"), 0, items.length);
  }

  /**
   * Like {@link #forEach(Object[], Action)}, over the elements that a collection has at the call,
   * in the order of its iterator.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalStateException if this instance is closed
   */
  public <T extends @Nullable Object, X extends Exception> Report forEach(
      Collection<? extends T> items, Action<T, X> body) throws X {
    @Nullable Object[] elements = Objects.requireNonNull(items, "items").toArray();
    return runPlain(BodyKind.EACH_ITEM, body, elements, 0, elements.length);
  }

  /**
   * Like {@link #forEach(int, int, IntAction)}, with a {@code long} index.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report forEachLong(long from, long to, LongAction<X> body) throws X {
    return runPlain(BodyKind.EACH_LONG, body, null, from, to);
  }

  /**
   * Like {@link #forEach(int, int, IntAction)}, but it ends after the first iteration that returns
   * {@code false}.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report forEachWhile(int from, int to, IntCondition<X> body)
      throws X {
    return runPlain(BodyKind.WHILE, body, null, from, to);
  }

  /**
   * Runs {@code for (int i = from; i < to; i++) body.run(tx, i)}.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalArgumentException if {@code from > to}
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report forRange(int from, int to, IntBody<X> body) throws X {
    return run(BodyKind.INT, body, from, to);
  }

  /**
   * Runs {@code for (long i = from; i < to; i++) body.run(tx, i)}.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalArgumentException if {@code from > to}
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report forLongRange(long from, long to, LongBody<X> body) throws X {
    return run(BodyKind.LONG, body, from, to);
  }

  /**
   * Runs iterations 0, 1, 2… until one calls {@link Tx#stopAfterThis} or throws.
   *
   * @throws X what the plain loop would throw
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report repeat(LongBody<X> body) throws X {
    return forLongRange(0, Long.MAX_VALUE, body);
  }

  /**
   * Runs {@code region} once, as one iteration, in which {@link Tx#inOrder} may fork.
   *
   * @throws X what running it all in order would throw
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report speculate(Block<X> region) throws X {
    return run(BodyKind.BLOCK, region, 0, 1);
  }

  /**
   * Runs {@code block} as if no other atomic block of the JVM ran at the same time. It never acts
   * on an inconsistent state and always finishes, but may be run more than once. It runs on the
   * calling thread, and must not wait for another thread's block. Inside a body it is part of that
   * body, and a throw undoes only the inner block. Loops and {@link Tx#inOrder} run in place inside
   * a block.
   *
   * <p>Waiting can hang because a block that runs alone, a change of algorithm and an eager commit
   * each wait for all running blocks. A block also waits if it needs a class whose static
   * initialiser is running a block on another thread.
   *
   * <p>An effect outside Hunch memory happens exactly once, and a throw does not undo it: a block
   * that comes to such an effect starts again and runs alone, unless {@code hunch.side-effects} is
   * {@code trust}.
   *
   * @throws X what the block throws, after its effects have been undone
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> void atomically(Block<X> block) throws X {
    var _ = runAtomically(BodyKind.BLOCK, Objects.requireNonNull(block, "block"));
  }

  /**
   * Like {@link #atomically}, and returns the result of the run that took effect.
   *
   * @throws X what the block throws, after its effects have been undone
   * @throws IllegalStateException if this instance is closed
   */
  @SuppressWarnings({"unchecked", "NullAway"}) // It is what the query returned.
  public <T extends @Nullable Object, X extends Exception> T atomicallyGet(Query<T, X> query)
      throws X {
    return (T) runAtomically(BodyKind.QUERY, Objects.requireNonNull(query, "query"));
  }

  /**
   * Runs each iteration as an {@linkplain #atomically atomic block}, on several threads and in any
   * order. If the blocks must run alone, the report says why.
   *
   * @throws X what an iteration throws. That one is undone and the loop stops, with some of the
   *     others done.
   * @throws IllegalArgumentException if {@code from > to}
   * @throws IllegalStateException if this instance is closed
   */
  public <X extends Exception> Report forRangeUnordered(int from, int to, IntBody<X> body)
      throws X {
    requireLoop(body, from, to);
    try {
      return reportOf(body, startup.dispatcher().runUnordered(body, from, to));
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /**
   * Whether this instance's atomic blocks, and under {@code hunch.htm=body} its loops, try the
   * processor's hardware transactions (x86 RTM). Their results are the same either way.
   */
  public boolean usesHardware() {
    return startup.dispatcher().engine.hardware().isUsed();
  }

  /** One line on how hardware transactions are used, or on why not and what to do about it. */
  public String hardwareReason() {
    return startup.dispatcher().engine.hardware().reason();
  }

  /**
   * How many iterations the loop that {@code caller} is running on this instance has completed, to
   * within a millisecond or so of work. Any thread may ask, and that does not slow the loop.
   *
   * @return empty if that thread runs no loop, or only a {@link #speculate} region or a loop known
   *     to be short
   */
  public OptionalLong progressOf(Thread caller) {
    return startup.runningLoops.progressOf(Objects.requireNonNull(caller, "caller"));
  }

  /**
   * Waits for running loops, then stops the workers and frees the buffers. Later loops are refused.
   * Does nothing on {@link #shared()}, or a second time.
   *
   * <p>Only an instance with {@code hunch.isolation=strong} needs this call. Any other ends its
   * threads after a second without work, and the collector may take its buffers between loops. So a
   * dropped instance does not keep Hunch's class loader alive.
   *
   * @throws IllegalStateException if called from inside a loop or an atomic block
   */
  @Override
  public void close() {
    startup.close();
  }

  /** The settings in force, such as {@code Hunch[hunch.threads=8, hunch.protocol=auto, ...]}. */
  @Override
  public String toString() {
    StringJoiner all = new StringJoiner(", ", "Hunch[", "]");
    startup.settings().inForce().forEach((key, value) -> all.add(key + "=" + value));
    return all.toString();
  }

  /**
   * The report of an inner loop that a copy of the enclosing body has run inline. {@code
   * ModelSupport} calls this method.
   */
  Report reportOfInnerLoop(long iterations, boolean stopped) {
    startup.runningLoops.requireOpen(/* inBody= */ true);
    RunStats stats = RunStats.nested();
    stats.iterations = iterations;
    stats.stoppedEarly = stopped;
    return new Report(stats);
  }

  private Report runPlain(
      BodyKind kind, Object body, @Nullable Object @Nullable [] items, long from, long to) {
    Objects.requireNonNull(body, "body");
    try {
      return reportOf(body, startup.runPlain(kind, body, items, from, to));
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  private static Report reportOf(Object body, RunStats stats) {
    if (!stats.limit.equals(Limits.NESTED)) {
      LoopTotals.add(body.getClass(), stats);
    }
    return new Report(stats);
  }

  private @Nullable Object runAtomically(BodyKind kind, Object body) {
    try {
      return startup.dispatcher().runAtomically(kind, body);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  private static Map<String, String> systemOptions() {
    Properties properties = System.getProperties();
    Map<String, String> options = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      if (key.startsWith("hunch.")) {
        options.put(key, properties.getProperty(key));
      }
    }
    return options;
  }

  private static @Nullable Settings settingsOf(Map<String, String> options) {
    return options.isEmpty() ? null : Settings.of(options);
  }

  private static void requireLoop(Object body, long from, long to) {
    Objects.requireNonNull(body, "body");
    if (from > to) {
      throw new IllegalArgumentException("from (" + from + ") is greater than to (" + to + ")");
    }
  }

  private Report run(BodyKind kind, Object body, long from, long to) {
    requireLoop(body, from, to);
    try {
      return reportOf(body, startup.dispatcher().run(kind, body, from, to));
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Collects settings for a {@link Hunch}. Not thread-safe. */
  public static final class Builder {
    /**
     * Holds the cleaner that ends the strong isolation of an instance that is dropped without being
     * closed.
     */
    private static final class CleanerHolder {
      static final Cleaner CLEANER = Cleaner.create();
    }

    private final Map<String, String> options = systemOptions();

    private Builder() {}

    /**
     * Sets {@code hunch.threads}: how many threads may run a loop, the caller included. With 1,
     * {@code forEach} is only the {@code for} loop: nothing is analysed, and no thread starts.
     *
     * @throws IllegalArgumentException unless it is from 1 to 1024
     */
    public Builder threads(int threads) {
      return option("hunch.threads", Integer.toString(threads));
    }

    /**
     * Overrides a system property, such as {@code option("hunch.chunk", "64")}.
     *
     * @throws IllegalArgumentException for an unknown key or a bad value, with the valid choices
     */
    public Builder option(String key, String value) {
      var _ = Settings.of(Map.of(key, value));
      options.put(key, value);
      return this;
    }

    /**
     * A new instance, which starts its threads when a loop first needs them.
     *
     * @throws IllegalArgumentException if a {@code hunch.*} system property that no option overrode
     *     is unknown or has a bad value
     * @throws IllegalStateException if {@code hunch.htm-required} is on and hardware cannot be used
     */
    public Hunch build() {
      Settings settings = settingsOf(options);
      Hunch hunch = new Hunch(settings, true);
      // Other instances need no cleaner, since their threads end when they are idle.
      if (settings != null && settings.isolatesStrongly()) {
        CleanerHolder.CLEANER.register(hunch, hunch.startup::close);
      }
      return hunch;
    }
  }
}

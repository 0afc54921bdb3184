package dev.hunch.internal;

import dev.hunch.internal.atomic.BlockEntries;
import dev.hunch.internal.atomic.BlockEntry;
import dev.hunch.internal.atomic.Blocks;
import dev.hunch.internal.atomic.Failure;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.engine.BlockEffects;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.LoopEvent;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.rewrite.emit.view.Frames;
import dev.hunch.internal.rewrite.read.AgentWatch;
import dev.hunch.internal.run.CheckedRun;
import dev.hunch.internal.run.UnorderedRun;
import dev.hunch.internal.run.fork.RegionRun;
import dev.hunch.internal.run.plain.PlainRun;
import dev.hunch.internal.run.views.ViewRun;
import dev.hunch.internal.settings.IgnoredSettings;
import org.jspecify.annotations.Nullable;

/** Hands each call on a {@code Hunch} to the kind of run that serves it. Thread-safe. */
public final class Dispatcher implements BlockEntry.Host {
  public final Engine engine;

  private final int entryKey;

  public Dispatcher(Engine engine) {
    this.engine = engine;
    this.entryKey = engine.settings.blockEntryKey();
  }

  /**
   * Runs a plain loop, and throws whatever its body does.
   *
   * @param items the elements of a loop over an array or a collection; otherwise null
   * @param next the first iteration that has not yet run
   */
  public RunStats runPlain(
      BodyKind kind,
      Object body,
      @Nullable Object @Nullable [] items,
      long from,
      long next,
      long to)
      throws Throwable {
    BodyProfile profile = engine.profileOf(body, kind);
    profile.expect(from, to);
    Attempt outer = CurrentAttempt.inBody();
    if (outer != null) {
      return runNestedPlain(outer, profile, body, items, next, to);
    }
    engine.runningLoops.enter();
    try {
      LoopEvent event = Events.loopBegins();
      if (from < to && engine.settings.preparesAtOnce() && !profile.isPrepared()) {
        Events.startLogging();
        profile.prepareSoon(body, items);
      }
      RunStats stats = PlainRun.run(engine, profile, body, items, from, next, Math.max(from, to));
      stats.isPlain = true;
      profile.describeIn(stats);
      Events.loopEnds(event, body, stats);
      return stats;
    } finally {
      engine.runningLoops.leave();
    }
  }

  private RunStats runNestedPlain(
      Attempt outer,
      BodyProfile profile,
      Object body,
      @Nullable Object @Nullable [] items,
      long from,
      long to)
      throws Exception {
    engine.runningLoops.requireOpen(/* inBody= */ true);
    RunStats stats = RunStats.nested();
    stats.isPlain = true;
    for (long next = from; next < to && !stats.stoppedEarly; next = from + stats.iterations) {
      outer.poll();
      boolean last = Long.compareUnsigned(to - next, Driver.NESTED_STRIP) <= 0;
      long ran = profile.runPlainly(body, items, next, last ? to : next + Driver.NESTED_STRIP);
      stats.iterations += Math.abs(ran);
      stats.stoppedEarly = ran < 0;
    }
    return stats;
  }

  /**
   * Runs an ordered loop with a {@code Tx}, and throws whatever its body or one of its actions
   * does.
   */
  public RunStats run(BodyKind kind, Object body, long from, long to) throws Throwable {
    BodyProfile profile = engine.profileOf(body, kind);
    Attempt outer = CurrentAttempt.inBody();
    if (outer != null) {
      return runNested(outer, profile, body, from, to);
    }
    return runOutermost(profile, body, from, to, /* ordered= */ true);
  }

  private RunStats runOutermost(
      BodyProfile profile, Object body, long from, long to, boolean ordered) throws Throwable {
    if (engine.settings.preparesAtOnce()) {
      Events.startLogging();
    }
    engine.runningLoops.enter();
    try {
      LoopEvent event = Events.loopBegins();
      RunStats stats =
          ordered
              ? runOrdered(profile, body, from, to)
              : new UnorderedRun(engine, profile, body, from, to).run();
      profile.describeIn(stats);
      if (!ordered) {
        stats.ignored = IgnoredSettings.inWords(engine.settings, /* lacksProtocols= */ true);
      }
      engine.startLoggingIfDue();
      Events.loopEnds(event, body, stats);
      return stats;
    } catch (Throwable thrown) {
      Frames.restore(thrown);
      throw thrown;
    } finally {
      engine.runningLoops.leave();
    }
  }

  private RunStats runOrdered(BodyProfile profile, Object body, long from, long to)
      throws Throwable {
    if (from < to && engine.settings.preparesAtOnce()) {
      profile.prepareNow(body, null);
      if (engine.settings.check()) {
        return CheckedRun.run(engine, profile, body, from, to);
      }
    }
    if (!profile.throughViews) {
      return PlainRun.run(engine, profile, body, null, from, from, to);
    }
    if (profile.kind.isLoop() && engine.settings.atomic().hardware().isRequiredOfLoops()) {
      throw Hardware.missing("this loop is not analysed, as only its Hunch arrays are tracked");
    }
    return profile.kind == BodyKind.BLOCK
        ? new RegionRun(engine, profile, body).run()
        : ViewRun.run(engine, profile, body, from, to);
  }

  private RunStats runNested(Attempt outer, BodyProfile profile, Object body, long from, long to)
      throws Throwable {
    RunStats stats = RunStats.nested();
    try {
      Driver.runNested(outer, nestedKernels(outer, profile, body), body, from, to, stats);
    } catch (Exception mayBeCaughtByTheOuterBody) {
      Frames.restore(mayBeCaughtByTheOuterBody);
      throw mayBeCaughtByTheOuterBody;
    }
    return stats;
  }

  /**
   * The kernels of a nested body. The stack of a speculative loop may be nearly full, so its calls
   * do not count towards preparing the body.
   */
  private Kernels nestedKernels(Attempt outer, BodyProfile profile, Object body) {
    engine.runningLoops.requireOpen(/* inBody= */ true);
    if (!outer.isSpeculative() || outer.scopes.orderedLoops == 0) {
      profile.countCall(body);
    }
    return profile.kernels();
  }

  /** Runs an atomic block, and returns its result if it has one. */
  public @Nullable Object runAtomically(BodyKind kind, Object body) throws Throwable {
    return BlockEntries.call(body, this, kind);
  }

  @Override
  public @Nullable Blocks blocksFor(BlockEntry.Terms terms) {
    boolean may =
        terms.settings() == entryKey
            && engine.runningLoops.isOpen()
            && !(terms.unlessAgent() && AgentWatch.seesAgent());
    return may ? engine.blocks() : null;
  }

  @Override
  public @Nullable Object runGenerally(Object body, BodyKind kind, @Nullable Failure failure)
      throws Throwable {
    BodyProfile profile = engine.profileOf(body, kind);
    Attempt outer = CurrentAttempt.inBody();
    if (outer != null) {
      return engine.blocks().runInside(outer, nestedKernels(outer, profile, body), body, 0);
    }
    engine.runningLoops.requireOpen(/* inBody= */ false);
    try {
      BlockEffects effects = profile.effects();
      return effects.isPrepared()
          ? engine.blocks().run(effects, body, 0, null, failure)
          : runNewBlock(effects, body, failure);
    } catch (Throwable thrown) {
      Frames.restore(thrown);
      throw thrown;
    }
  }

  /**
   * Times the block, so that a body with few but long blocks is prepared too. Until then it runs
   * serially.
   */
  private @Nullable Object runNewBlock(BlockEffects effects, Object body, @Nullable Failure failure)
      throws Throwable {
    long began = System.nanoTime();
    effects.countCall(body);
    Object result = engine.blocks().run(effects, body, 0, null, failure);
    effects.ranUnprepared(body, System.nanoTime() - began);
    return result;
  }

  /** Runs each iteration of a loop as an atomic block. */
  public RunStats runUnordered(Object body, long from, long to) throws Throwable {
    BodyProfile profile = engine.profileOf(body, BodyKind.INT);
    Attempt outer = CurrentAttempt.inBody();
    if (outer != null) {
      RunStats stats = RunStats.nested();
      for (; stats.iterations < to - from; stats.iterations++) {
        outer.poll();
        var _ =
            engine
                .blocks()
                .runInside(
                    outer, nestedKernels(outer, profile, body), body, from + stats.iterations);
      }
      return stats;
    }
    return runOutermost(profile, body, from, to, /* ordered= */ false);
  }
}

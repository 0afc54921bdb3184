package dev.hunch.internal;

import dev.hunch.internal.atomic.EffectCheck;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.LoopEvent;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.rewrite.emit.view.Frames;
import dev.hunch.internal.run.Rehearsal;
import dev.hunch.internal.run.UnorderedRun;
import dev.hunch.internal.run.fork.RegionRun;
import dev.hunch.internal.run.plain.PlainRun;
import dev.hunch.internal.run.window.WindowRun;
import dev.hunch.internal.settings.IgnoredSettings;
import org.jspecify.annotations.Nullable;

/** Hands each call on a {@code Hunch} to the kind of run that serves it. Thread-safe. */
public final class Dispatcher {
  public final Engine engine;

  public Dispatcher(Engine engine) {
    this.engine = engine;
  }

  /**
   * Runs a plain loop, and throws whatever its body does.
   *
   * @param items what a loop over items walks
   * @param next the first iteration that has not yet run
   */
  public Tally runPlain(
      BodyKind kind,
      Object body,
      @Nullable Object @Nullable [] items,
      long from,
      long next,
      long to)
      throws Throwable {
    BodyProfile profile = engine.profileOf(body, kind);
    Attempt outer = Attempt.current();
    if (outer != null) {
      return runNestedPlain(outer, profile, body, items, next, to);
    }
    engine.running.enter();
    try {
      LoopEvent event = Events.loopBegins();
      if (from < to && engine.settings.preparesAtOnce() && !profile.isPrepared()) {
        Events.startLogging();
        profile.prepareSoon(body, items);
      }
      Tally tally = PlainRun.run(engine, profile, body, items, from, next, Math.max(from, to));
      tally.isPlain = true;
      profile.describeIn(tally);
      Events.loopEnds(event, body, tally);
      return tally;
    } finally {
      engine.running.leave();
    }
  }

  private Tally runNestedPlain(
      Attempt outer,
      BodyProfile profile,
      Object body,
      @Nullable Object @Nullable [] items,
      long from,
      long to)
      throws Exception {
    engine.running.requireOpen(/* inBody= */ true);
    Tally tally = new Tally();
    tally.isPlain = true;
    tally.limit = Limits.NESTED;
    for (long next = from; next < to && !tally.stoppedEarly; next = from + tally.iterations) {
      outer.poll();
      boolean last = Long.compareUnsigned(to - next, Driver.NESTED_STRIP) <= 0;
      long ran = profile.runPlainly(body, items, next, last ? to : next + Driver.NESTED_STRIP);
      tally.iterations += Math.abs(ran);
      tally.stoppedEarly = ran < 0;
    }
    return tally;
  }

  /**
   * Runs an ordered loop with a {@code Tx}, and throws whatever its body or one of its actions
   * does.
   */
  public Tally run(BodyKind kind, Object body, long from, long to) throws Throwable {
    BodyProfile profile = engine.profileOf(body, kind);
    Attempt outer = Attempt.current();
    if (outer != null) {
      return runNested(outer, profile, body, from, to);
    }
    return runOutermost(profile, body, from, to, /* ordered= */ true);
  }

  private Tally runOutermost(BodyProfile profile, Object body, long from, long to, boolean ordered)
      throws Throwable {
    if (engine.settings.preparesAtOnce()) {
      Events.startLogging();
    }
    engine.running.enter();
    try {
      LoopEvent event = Events.loopBegins();
      Tally tally =
          ordered
              ? runOrdered(profile, body, from, to)
              : new UnorderedRun(engine, profile, body, from, to).run();
      profile.describeIn(tally);
      if (!ordered) {
        tally.ignored = IgnoredSettings.inWords(engine.settings, /* lacksProtocols= */ true);
      }
      engine.startLoggingIfSettled();
      Events.loopEnds(event, body, tally);
      return tally;
    } catch (Throwable thrown) {
      Frames.restore(thrown);
      throw thrown;
    } finally {
      engine.running.leave();
    }
  }

  private Tally runOrdered(BodyProfile profile, Object body, long from, long to) throws Throwable {
    if (from < to && engine.settings.preparesAtOnce()) {
      profile.prepareNow(body, null);
      if (engine.settings.check()) {
        return Rehearsal.run(engine, profile, body, from, to);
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
        : WindowRun.run(engine, profile, body, from, to);
  }

  private Tally runNested(Attempt outer, BodyProfile profile, Object body, long from, long to)
      throws Throwable {
    Tally tally = new Tally();
    tally.limit = Limits.NESTED;
    try {
      Driver.runNested(outer, nestedKernels(outer, profile, body), body, from, to, tally);
    } catch (Exception mayBeCaughtByTheOuterBody) {
      Frames.restore(mayBeCaughtByTheOuterBody);
      throw mayBeCaughtByTheOuterBody;
    }
    return tally;
  }

  /** A speculative stack may be nearly full, so nothing is prepared from one. */
  private Kernels nestedKernels(Attempt outer, BodyProfile profile, Object body) {
    engine.running.requireOpen(/* inBody= */ true);
    return outer.isSpeculative() && outer.orderedLoops > 0
        ? profile.kernels()
        : profile.kernelsForCall(body);
  }

  /** Runs an atomic block, and returns its result if it has one. */
  public @Nullable Object runAtomically(BodyKind kind, Object body) throws Throwable {
    BodyProfile profile = engine.profileOf(body, kind);
    Attempt outer = Attempt.current();
    if (outer != null) {
      return engine.blocks().runInside(outer, nestedKernels(outer, profile, body), body, 0);
    }
    engine.running.requireOpen(/* inBody= */ false);
    EffectCheck effects = profile.effects();
    try {
      return profile.isPrepared()
          ? engine.blocks().run(profile.kernels(), effects, body, 0, null)
          : runNewBlock(profile, effects, body);
    } catch (Throwable thrown) {
      Frames.restore(thrown);
      throw thrown;
    }
  }

  /** A new body runs serially, so one with few and long blocks must not stay new. */
  private @Nullable Object runNewBlock(BodyProfile profile, EffectCheck effects, Object body)
      throws Throwable {
    long began = System.nanoTime();
    Object result = engine.blocks().run(profile.kernelsForCall(body), effects, body, 0, null);
    profile.ranUnprepared(body, null, System.nanoTime() - began);
    return result;
  }

  /** Runs each iteration of a loop as an atomic block. */
  public Tally runUnordered(Object body, long from, long to) throws Throwable {
    BodyProfile profile = engine.profileOf(body, BodyKind.INT);
    Attempt outer = Attempt.current();
    if (outer != null) {
      Tally tally = new Tally();
      tally.limit = Limits.NESTED;
      for (; tally.iterations < to - from; tally.iterations++) {
        outer.poll();
        var _ =
            engine
                .blocks()
                .runInside(
                    outer, nestedKernels(outer, profile, body), body, from + tally.iterations);
      }
      return tally;
    }
    return runOutermost(profile, body, from, to, /* ordered= */ false);
  }
}

package dev.hunch.internal.engine;

import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.protocol.Protocol;
import dev.hunch.internal.protocol.value.ValueProtocol;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.settings.Settings;

/** Runs an engine's ordered loops in place of its scheduler, so that a tool can time each step. */
public interface Understudy {
  /** Must leave what the plain loop would. */
  Tally run(Loop loop) throws Throwable;

  /**
   * One call, with the code, the strategies and the chunk size that the engine has come to.
   *
   * @param slotBytes the limit of one chunk's buffers
   * @param runsAhead false if the engine would not even try: the body cannot, or the call is short
   */
  record Loop(
      Protocol protocol,
      Kernels kernels,
      Object body,
      long from,
      long to,
      long chunkSize,
      long slotBytes,
      boolean runsAhead) {
    public static Loop of(Engine engine, BodyProfile profile, Object body, long from, long to) {
      profile.prepareNow(body, null);
      TrackingProfile tracking = profile.tracking();
      Settings settings = engine.settings;
      long count = to - from < 0 ? Long.MAX_VALUE : to - from;
      return new Loop(
          new ValueProtocol(
              tracking.habits, profile.preparation().roots().regionsOf(body), engine.simd()),
          profile.kernels(),
          body,
          from,
          to,
          settings.chunk() == Settings.AUTO_CHUNK
              ? tracking.sizer.size(profile.governor.cost(engine.threads), count, engine.threads)
              : settings.chunk(),
          settings.bufferLimit() / Workspace.POOLS_PER_THREAD,
          profile.refusal == null && !profile.governor.isShort(count));
    }
  }
}

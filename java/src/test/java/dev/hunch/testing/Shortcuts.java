package dev.hunch.testing;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.IntBody;
import dev.hunch.IntCondition;
import dev.hunch.LongAction;
import dev.hunch.Report;
import dev.hunch.internal.Startup;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.rewrite.Rewrites;
import java.lang.reflect.Field;

/**
 * Tells which optimisations let a loop skip its logs. A report names two of them. The others show
 * only in the plan for a body that has been called, and is about to be called again.
 */
public final class Shortcuts {
  private Shortcuts() {}

  public static boolean wroteInPlace(Report report) {
    return report != null && report.explain().contains("writes: in place");
  }

  public static boolean leftReadsUntracked(Report report) {
    return report != null && report.explain().contains("reads: not tracked");
  }

  /** How many of a body's reductions are combined into partial results. */
  public static int combinedSites(Hunch hunch, Object body, int from, int to) {
    Rewrites.Fit fit = fitOf(hunch, body, from, to);
    return fit == null ? 0 : fit.copy().partials().size();
  }

  /** Whether only the reads in a pending range are logged, for some group. */
  public static boolean hasPendingRange(Hunch hunch, Object body, int from, int to) {
    Rewrites.Fit fit = fitOf(hunch, body, from, to);
    return fit != null && !fit.fronts().isEmpty();
  }

  /** Null if no copy serves. */
  private static Rewrites.Fit fitOf(Hunch hunch, Object body, int from, int to) {
    BodyProfile profile = startupOf(hunch).dispatcher().engine.profileOf(body, kindOf(body));
    Rewrites.Fit fit = profile.isPrepared() ? profile.copyFor(body, null, from, to - from) : null;
    return fit == null || fit.obstacle() != null ? null : fit;
  }

  private static BodyKind kindOf(Object body) {
    return switch (body) {
      case IntAction<?> _ -> BodyKind.EACH_INT;
      case LongAction<?> _ -> BodyKind.EACH_LONG;
      case IntCondition<?> _ -> BodyKind.WHILE;
      case IntBody<?> _ -> BodyKind.INT;
      default -> throw new IllegalArgumentException("Not the body of a loop over a range");
    };
  }

  private static Startup startupOf(Hunch hunch) {
    try {
      Field field = Hunch.class.getDeclaredField("startup");
      field.setAccessible(true);
      return (Startup) field.get(hunch);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch has changed its fields", e);
    }
  }
}

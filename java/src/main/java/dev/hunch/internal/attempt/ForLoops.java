package dev.hunch.internal.attempt;

import dev.hunch.Action;
import dev.hunch.IntAction;
import dev.hunch.IntCondition;
import dev.hunch.LongAction;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Contains the {@code for} loops that call an unchanged plain body.
 *
 * <p>The JIT inlines a body only into a loop that has called no other body, so each class of body
 * gets its own copy of this class. That needs no bytecode library, and costs a tenth of a
 * millisecond.
 *
 * <p>Each copy also has constant bounds, and its loops clip their ranges to them. That changes no
 * range, but it tells the JIT as much about the index as the constants in a user's own loop do.
 * Without them, a loop over a segment keeps its index checks and is not vectorised.
 */
final class ForLoops implements PlainDriver {
  private static final long LOW = PlainBody.nextLow;
  private static final long HIGH = PlainBody.nextHigh;
  private static final int INT_LOW = Math.clamp(LOW, Integer.MIN_VALUE, Integer.MAX_VALUE);
  private static final int INT_HIGH = Math.clamp(HIGH, Integer.MIN_VALUE, Integer.MAX_VALUE);

  @Override
  public long run(
      BodyKind kind, Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Exception {
    if (kind.hasTx) {
      // Never reached, but it makes this method too long for the JIT to inline. In its callers, the
      // body would be too deep to have its segment accesses inlined, and run many times slower.
      return new long[] {
            0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
            0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0
          }
          [0];
    } else if (kind == BodyKind.EACH_ITEM) {
      runItems((Action<?, ?>) body, Objects.requireNonNull(items), (int) from, (int) to);
    } else if (from < LOW || to > HIGH) {
      return runOutOfBounds(kind, body, from, to);
    } else if (kind == BodyKind.EACH_INT) {
      runInts((IntAction<?>) body, (int) from, (int) to);
    } else if (kind == BodyKind.EACH_LONG) {
      runLongs((LongAction<?>) body, from, to);
    } else {
      return runWhile((IntCondition<?>) body, (int) from, (int) to);
    }
    return to - from;
  }

  private static int clip(int index) {
    return Math.min(Math.max(index, INT_LOW), INT_HIGH);
  }

  private static long clip(long index) {
    return Math.min(Math.max(index, LOW), HIGH);
  }

  private static void runInts(IntAction<?> body, int from, int to) throws Exception {
    for (int i = clip(from); i < clip(to); i++) {
      body.run(i);
    }
  }

  private static void runLongs(LongAction<?> body, long from, long to) throws Exception {
    for (long i = clip(from); i < clip(to); i++) {
      body.run(i);
    }
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // The items were given with the body, as its type.
  private static <T extends @Nullable Object> void runItems(
      Action<T, ?> body, @Nullable Object[] items, int from, int to) throws Exception {
    for (int i = from; i < to; i++) {
      body.run((T) items[i]);
    }
  }

  private static long runWhile(IntCondition<?> body, int from, int to) throws Exception {
    for (int i = clip(from); i < clip(to); i++) {
      if (!body.run(i)) {
        return (long) from - i - 1;
      }
    }
    return (long) to - from;
  }

  /** Serves a body that could not get a copy of its own. */
  private static long runOutOfBounds(BodyKind kind, Object body, long from, long to)
      throws Exception {
    for (long i = from; i < to; i++) {
      if (kind == BodyKind.EACH_LONG) {
        ((LongAction<?>) body).run(i);
      } else if (kind == BodyKind.EACH_INT) {
        ((IntAction<?>) body).run((int) i);
      } else if (!((IntCondition<?>) body).run((int) i)) {
        return from - i - 1;
      }
    }
    return to - from;
  }
}

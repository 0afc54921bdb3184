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
 */
final class ForLoops implements PlainDriver {
  @Override
  public long run(
      BodyKind kind, Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Exception {
    if (kind == BodyKind.EACH_INT) {
      runInts((IntAction<?>) body, (int) from, (int) to);
    } else if (kind == BodyKind.EACH_LONG) {
      runLongs((LongAction<?>) body, from, to);
    } else if (kind == BodyKind.EACH_ITEM) {
      runItems((Action<?, ?>) body, Objects.requireNonNull(items), (int) from, (int) to);
    } else {
      return runWhile((IntCondition<?>) body, (int) from, (int) to);
    }
    return to - from;
  }

  private static void runInts(IntAction<?> body, int from, int to) throws Exception {
    for (int i = from; i < to; i++) {
      body.run(i);
    }
  }

  private static void runLongs(LongAction<?> body, long from, long to) throws Exception {
    for (long i = from; i < to; i++) {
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
    for (int i = from; i < to; i++) {
      if (!body.run(i)) {
        return (long) from - i - 1;
      }
    }
    return (long) to - from;
  }
}

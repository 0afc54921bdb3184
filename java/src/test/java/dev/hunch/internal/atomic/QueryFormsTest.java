package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Query;
import dev.hunch.Tx;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/** Every way to write a {@link Query} hands its result back. */
class QueryFormsTest extends AtomicFixture {
  private static final LongArray CONSTANT = LongArray.wrap(new long[] {7});

  private record Reader(LongArray array) implements Query<Long, RuntimeException> {
    @Override
    public Long run(Tx tx) {
      return array.get(tx, 0);
    }
  }

  private record Snapshot(long value) {
    Snapshot(Tx tx) {
      this(CONSTANT.get(tx, 0));
    }
  }

  private static final class Both
      implements Query<Long, RuntimeException>, IntBody<RuntimeException> {
    @Override
    public Long run(Tx tx) {
      return CONSTANT.get(tx, 0);
    }

    @Override
    public void run(Tx tx, int i) {
      CONSTANT.max(tx, 0, i);
    }
  }

  @Test
  void lambdas() {
    double half = 0.5;
    assertGives(7L, tx -> CONSTANT.get(tx, 0));
    assertGives(3.5, tx -> half * CONSTANT.get(tx, 0) + cells.get(tx, 0));
    assertGives(true, tx -> CONSTANT.get(tx, 0) == 7);
    assertGives(new long[] {7}, tx -> new long[] {CONSTANT.get(tx, 0)});
    assertGives(null, _ -> null);
  }

  @Test
  void returnsFromLoopsHandlersAndFinallyBlocks() {
    assertGives(
        "no cell 4",
        tx -> {
          int i = 0;
          try {
            for (; ; i++) {
              if (cells.get(tx, i) < 0) {
                return "negative";
              }
            }
          } catch (IndexOutOfBoundsException end) {
            return "no cell " + i;
          } finally {
            cells.add(tx, 0, 1);
          }
        });
    assertThat(cells.get(0)).isEqualTo(3);
  }

  @Test
  void methodReferences() {
    assertGives(7L, QueryFormsTest::boxed);
    assertGives(7L, QueryFormsTest::primitive);
    assertGives(new Snapshot(7), Snapshot::new);
    assertGives(true, Objects::nonNull);
    assertGives("7", this::text);
  }

  @Test
  void classes() {
    assertGives(7L, new Reader(CONSTANT));
    assertGives(
        "7",
        new Query<String, RuntimeException>() {
          @Override
          public String run(Tx tx) {
            return text(tx);
          }
        });
    hunch.forRangeUnordered(0, 1, new Both());
    assertGives(7L, new Both());
  }

  @Test
  void anInnerResultDoesNotReplaceTheOuterOne() {
    assertGives(
        "outer",
        _ -> {
          try {
            return "outer";
          } finally {
            hunch.atomicallyGet(_ -> "inner");
          }
        });
  }

  /** As an outermost block, as an inner one, and in a serial run. */
  private <T> void assertGives(T expected, Query<T, RuntimeException> query) {
    T outermost = hunch.atomicallyGet(query);
    T inner = hunch.atomicallyGet(_ -> hunch.atomicallyGet(query));
    T serial =
        hunch.atomicallyGet(
            tx -> {
              tx.irrevocable();
              return hunch.atomicallyGet(query);
            });

    assertThat(outermost).isEqualTo(expected);
    assertThat(inner).isEqualTo(expected);
    assertThat(serial).isEqualTo(expected);
  }

  private static Long boxed(Tx tx) {
    return CONSTANT.get(tx, 0);
  }

  private static long primitive(Tx tx) {
    return CONSTANT.get(tx, 0);
  }

  private String text(Tx tx) {
    return Long.toString(CONSTANT.get(tx, 0) + cells.get(tx, 1));
  }
}

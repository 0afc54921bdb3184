package dev.hunch.shapes;

import static dev.hunch.shapes.Recurrence.assertDeclined;
import static dev.hunch.shapes.Recurrence.assertSpecialised;
import static dev.hunch.shapes.Recurrence.mix;
import static dev.hunch.shapes.Recurrence.source;
import static dev.hunch.shapes.Recurrence.step;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import java.lang.invoke.MethodHandles;
import java.util.AbstractList;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The language constructs that a copy must carry over. */
class BodyCodeTest {
  private enum Parity {
    EVEN,
    ODD
  }

  private sealed interface Cell {}

  private record Own(int index) implements Cell {}

  private record Borrowed(int index, Own from) implements Cell {}

  @Test
  void privateHelpersWithVariableArity() throws Exception {
    assertSpecialised(a -> (tx, i) -> store(a, tx, i, load(a, tx, source(i), 0)));
  }

  private static long load(LongArray a, Tx tx, int... parts) {
    return a.get(tx, parts[0] + parts[1]);
  }

  private void store(LongArray a, Tx tx, int i, long value) {
    a.set(tx, i, mix(value, i));
  }

  @Test
  void privateConstructorsNestedAndWithBranchesInTheirArguments() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              Borrowed cell = new Borrowed(i, new Own(source(i) == i ? i : i - 1));
              a.set(tx, cell.index, mix(a.get(tx, cell.from().index()), i));
            });
  }

  @Test
  void constructorThatTakesTheTx() throws Exception {
    record Loaded(long value) {
      Loaded(LongArray a, Tx tx, int i) {
        this(a.get(tx, source(i)));
      }
    }
    assertSpecialised(a -> (tx, i) -> a.set(tx, i, mix(new Loaded(a, tx, i).value(), i)));
  }

  @Test
  void superCall() throws Exception {
    assertSpecialised(Shifted::new);
  }

  @Test
  void overridableHelper() throws Exception {
    assertSpecialised(
        a -> {
          Base base = new Base(a);
          Base shifted = new Shifted(a);
          return (tx, i) -> (i % 2 == 0 ? base : shifted).advance(tx, i % 2 == 0 ? i : i + 1);
        });
  }

  private static class Base {
    private final LongArray a;

    Base(LongArray a) {
      this.a = a;
    }

    void advance(Tx tx, int i) {
      step(a, tx, i);
    }
  }

  private static final class Shifted extends Base implements IntBody<RuntimeException> {
    Shifted(LongArray a) {
      super(a);
    }

    @Override
    void advance(Tx tx, int i) {
      super.advance(tx, i - 1);
    }

    @Override
    public void run(Tx tx, int i) {
      super.advance(tx, i);
    }
  }

  @Test
  void protectedMemberInheritedFromAnotherPackage() throws Exception {
    class Listed extends AbstractList<Long> {
      IntBody<?> body(LongArray a) {
        modCount = 7;
        return (tx, i) -> step(a, tx, i + modCount - 7);
      }

      @Override
      public Long get(int index) {
        throw new IndexOutOfBoundsException(index);
      }

      @Override
      public int size() {
        return 0;
      }
    }
    assertSpecialised(a -> new Listed().body(a));
  }

  @Test
  void synchronizedHelperAndBlockKeepTheirLocks() throws Exception {
    Object lock = new Object();
    assertSpecialised(
        a ->
            (tx, i) -> {
              synchronized (lock) {
                stepIfLocked(lock, a, tx, i);
              }
            });
  }

  private synchronized void stepIfLocked(Object lock, LongArray a, Tx tx, int i) {
    if (Thread.holdsLock(this) && Thread.holdsLock(lock)) {
      step(a, tx, i);
    }
  }

  @Test
  void callerSensitiveCall() throws Exception {
    assertDeclined(
        "depends on the class that it is in",
        a ->
            (tx, i) -> {
              if (MethodHandles.lookup().lookupClass() == BodyCodeTest.class) {
                step(a, tx, i);
              }
            });
  }

  @Test
  void mutualRecursion() throws Exception {
    assertSpecialised(a -> (tx, i) -> ping(a, tx, i, i % 7));
  }

  private static void ping(LongArray a, Tx tx, int i, int depth) {
    if (depth == 0) {
      step(a, tx, i);
    } else {
      pong(a, tx, i, depth);
    }
  }

  private static void pong(LongArray a, Tx tx, int i, int depth) {
    ping(a, tx, i, depth - 1);
  }

  @Test
  void bodyThatCallsItself() throws Exception {
    assertSpecialised(
        a ->
            new IntBody<RuntimeException>() {
              @Override
              public void run(Tx tx, int i) {
                if (i >= 0) {
                  run(tx, ~i);
                } else {
                  step(a, tx, ~i);
                }
              }
            });
  }

  @Test
  void tryCatchFinallyWithEarlyReturns() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              long value = 0;
              try {
                value = a.get(tx, i % 3 == 0 ? -1 : source(i));
                if (i % 2 == 0) {
                  return;
                }
              } catch (IndexOutOfBoundsException expected) {
                value = a.get(tx, source(i));
              } finally {
                a.set(tx, i, mix(value, i));
              }
            });
  }

  @Test
  void labelledLoops() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              rows:
              for (int row = 0; ; row++) {
                int column = 0;
                do {
                  if (row * 16 + column == i) {
                    step(a, tx, row * 16 + column);
                    break rows;
                  }
                } while (++column < 16);
              }
            });
  }

  @Test
  void switchesOnIntsStringsAndEnums() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              int dense =
                  switch (i % 3) {
                    case 0 -> 10;
                    case 1 -> 1000;
                    default -> 100_000;
                  };
              String name =
                  switch (dense) {
                    case 10 -> "zero";
                    case 1000 -> "one";
                    default -> "two";
                  };
              int third =
                  switch (name) {
                    case "zero" -> 0;
                    case "one" -> 1;
                    default -> 2;
                  };
              int half =
                  switch (Parity.values()[i % 2]) {
                    case EVEN -> 0;
                    case ODD -> 1;
                  };
              step(a, tx, i + (third - i % 3) + (half - i % 2));
            });
  }

  @Test
  void patternSwitch() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              Object cell =
                  i == 1
                      ? Parity.ODD
                      : source(i) == i ? new Own(i) : new Borrowed(i, new Own(i - 1));
              long value =
                  switch (cell) {
                    case Parity.ODD -> a.get(tx, 1);
                    case Own(int index) when index == 0 -> a.get(tx, 0);
                    case Own own -> a.get(tx, own.index());
                    case Borrowed(_, Own(int index)) -> a.get(tx, index);
                    default -> throw new AssertionError(cell);
                  };
              a.set(tx, i, mix(value, i));
            });
  }

  @Test
  void nestedLambdasAndStreams() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              long value =
                  IntStream.of(i).map(Recurrence::source).mapToLong(k -> a.get(tx, k)).sum();
              IntConsumer write = k -> store(a, tx, k, value);
              write.accept(i);
            });
  }

  @Test
  void nestedLoop() throws Exception {
    assertSpecialised(a -> (_, i) -> Hunch.shared().forRange(i, i + 1, (tx, k) -> step(a, tx, k)));
  }

  @Test
  void stringConcatenationAndArrayClone() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              String[] words = (a.get(tx, source(i)) + " " + i).split(" ", -1).clone();
              a.set(tx, i, mix(Long.parseLong(words[0]), Integer.parseInt(words[1])));
            });
  }
}

package dev.hunch.shapes;

import static dev.hunch.shapes.Recurrence.assertDeclined;
import static dev.hunch.shapes.Recurrence.assertSpecialised;
import static dev.hunch.shapes.Recurrence.mix;
import static dev.hunch.shapes.Recurrence.source;
import static dev.hunch.shapes.Recurrence.step;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.LongBody;
import dev.hunch.Report;
import dev.hunch.Tx;
import org.junit.jupiter.api.Test;

/** The ways to write a body down. */
class BodyFormsTest {
  private static LongArray staticArray;

  private LongArray field;

  @Test
  void lambda() throws Exception {
    assertSpecialised(a -> (tx, i) -> a.set(tx, i, mix(a.get(tx, source(i)), i)));
  }

  @Test
  void lambdaThatCapturesEveryKindOfValue() throws Exception {
    assertSpecialised(a -> capturing(true, (byte) 1, 2L, 'c', 4.0, (short) 5, 6f, null, a));
  }

  private static IntBody<?> capturing(
      boolean z, byte b, long l, char c, double d, short s, float f, Object none, LongArray a) {
    return (tx, i) -> {
      if (z && b == 1 && l == 2 && c == 'c' && d == 4 && s == 5 && f == 6 && none == null) {
        step(a, tx, i);
      }
    };
  }

  @Test
  void lambdaThatReadsAPrivateFieldOfThis() throws Exception {
    assertSpecialised(
        a -> {
          field = a;
          return (tx, i) -> field.set(tx, i, mix(field.get(tx, source(i)), i));
        });
  }

  @Test
  void lambdaThatAssignsItsParameter() throws Exception {
    assertSpecialised(
        a ->
            (tx, i) -> {
              i += 1000;
              step(a, tx, i - 1000);
            });
  }

  @Test
  void staticMethodReference() throws Exception {
    assertSpecialised(
        a -> {
          staticArray = a;
          return BodyFormsTest::stepStatic;
        });
  }

  private static void stepStatic(Tx tx, int i) {
    step(staticArray, tx, i);
  }

  @Test
  void boundMethodReference() throws Exception {
    assertSpecialised(a -> new Stepper(a)::run);
  }

  @Test
  void referenceToAnOverriddenMethod() throws Exception {
    assertSpecialised(a -> ((Idler) new Stepper(a))::run);
  }

  @Test
  void oneReferenceWithReceiversOfSeveralClasses() throws Exception {
    LongArray untouched = LongArray.wrap(new long[1]);
    try (Hunch hunch = Recurrence.hunch(2, "auto")) {
      assertThat(hunch.forRange(0, 64, runOf(new Idler(untouched))).reason())
          .doesNotContain("not specialised");
    }
    Recurrence.compare(2, "auto", a -> runOf(new Stepper(a)));
  }

  private static IntBody<RuntimeException> runOf(Idler receiver) {
    return receiver::run;
  }

  @Test
  void referencesThatReturnAValue() throws Exception {
    assertSpecialised(a -> new Stepper(a)::returningLong);
    assertSpecialised(a -> new Stepper(a)::returningObject);
  }

  @Test
  void referenceThatWidensTheIndex() throws Exception {
    assertSpecialised(a -> new Stepper(a)::takingLong);
  }

  @Test
  void referenceThatBoxesTheIndex() throws Exception {
    assertDeclined("needs its arguments or result converted", a -> new Stepper(a)::takingBoxed);
  }

  @Test
  void referenceToASynchronizedMethod() throws Exception {
    assertDeclined("synchronized", a -> new Stepper(a)::locked);
  }

  @Test
  void anonymousClass() throws Exception {
    assertSpecialised(
        a ->
            new IntBody<RuntimeException>() {
              @Override
              public void run(Tx tx, int i) {
                step(a, tx, i);
              }
            });
  }

  @Test
  void recordAsBody() throws Exception {
    assertSpecialised(Both::new);
  }

  @Test
  void namedClassThatInheritsRun() throws Exception {
    assertSpecialised(Heir::new);
  }

  @Test
  void oneClassAsTwoKindsOfBody() throws Exception {
    assertSpecialised(Both::new);
    long[] cells = new long[64];
    try (Hunch hunch = Recurrence.hunch(2, "auto")) {
      Report report =
          hunch.forLongRange(Long.MAX_VALUE - 64, Long.MAX_VALUE, new Both(LongArray.wrap(cells)));
      assertThat(report.reason()).doesNotContain("not specialised");
      assertThat(report.speculativeIterations()).isPositive();
    }
    assertThat(cells).containsOnly(1);
  }

  private record Both(LongArray a)
      implements IntBody<RuntimeException>, LongBody<RuntimeException> {
    @Override
    public void run(Tx tx, int i) {
      step(a, tx, i);
    }

    @Override
    public void run(Tx tx, long i) {
      a.add(tx, Long.MAX_VALUE - 1 - i, 1);
    }
  }

  private static class Idler {
    final LongArray a;

    Idler(LongArray a) {
      this.a = a;
    }

    void run(Tx tx, int i) {}
  }

  private static class Stepper extends Idler {
    Stepper(LongArray a) {
      super(a);
    }

    @Override
    public void run(Tx tx, int i) {
      step(a, tx, i);
    }

    long returningLong(Tx tx, int i) {
      run(tx, i);
      return i;
    }

    Object returningObject(Tx tx, int i) {
      run(tx, i);
      return a;
    }

    void takingLong(Tx tx, long i) {
      run(tx, (int) i);
    }

    void takingBoxed(Tx tx, Integer i) {
      run(tx, i);
    }

    synchronized void locked(Tx tx, int i) {
      if (Thread.holdsLock(this)) {
        run(tx, i);
      }
    }
  }

  private static final class Heir extends Stepper implements IntBody<RuntimeException> {
    Heir(LongArray a) {
      super(a);
    }
  }
}

package dev.hunch.plain;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.testing.Hunches;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A round of partitions that fails for a cause outside its body leaves nothing behind. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InterruptedRoundsTest {
  private static final int N = 96;

  private final Hunch hunch = Hunches.eager().build();
  private final long[] y = new long[N];

  @AfterEach
  void closeHunch() {
    hunch.close();
  }

  @Test
  void theWritesBesideAClosedArenaAreUndone() throws Exception {
    closeArenaInFirstIteration();

    assertThat(y).containsOnly(0);
  }

  @Test
  void whatWasSavedBeforeAnArenaClosedDoesNotReachTheNextLoop() throws Exception {
    closeArenaInFirstIteration();
    long[] next = new long[N];
    int[] divisors = new int[N];
    Arrays.fill(next, 7);
    Arrays.fill(divisors, 0, N - 1, 1);

    assertThatThrownBy(() -> hunch.forEach(0, N, i -> next[i] += 1 / divisors[i]))
        .isInstanceOf(ArithmeticException.class);

    assertThat(Arrays.copyOf(next, N - 1)).containsOnly(8);
    assertThat(next[N - 1]).isEqualTo(7);
  }

  /** The first iteration is slow, and the arena closes once the workers have run the last. */
  @SuppressWarnings("MustBeClosedChecker") // Another thread closes the arena.
  private void closeArenaInFirstIteration() throws Exception {
    Arena arena = Arena.ofShared();
    MemorySegment segment = arena.allocate(JAVA_LONG, N);
    long[] out = y;
    int[] trips = new int[N];
    IntAction<RuntimeException> body =
        i -> {
          long hash = 1;
          for (int k = 0; k < trips[i]; k++) {
            hash = hash * 31 + (hash >>> 7);
          }
          segment.setAtIndex(JAVA_LONG, i, hash / (trips[i] + 1));
          out[i] += 1;
        };
    assertThat(hunch.forEach(0, N, body).speculativeIterations()).isPositive();
    Arrays.fill(y, 0);
    trips[0] = 1 << 29;
    Thread closer =
        Thread.ofPlatform()
            .daemon()
            .start(
                () -> {
                  while (out[N / 2] == 0 || out[N - 1] == 0) {
                    LockSupport.parkNanos(100_000);
                  }
                  arena.close();
                });

    assertThatThrownBy(() -> hunch.forEach(0, N, body)).isInstanceOf(IllegalStateException.class);
    closer.join();
  }

  /** Whatever a call at the end of the stack has done is a first part of the loop. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCallAtEachDepthOfANearlyFullStack(boolean mayThrow) throws Exception {
    long[] out = y;
    int[] ones = new int[N];
    Arrays.fill(ones, 1);
    IntAction<RuntimeException> body =
        mayThrow ? i -> out[i] += f0(1) / ones[i] : i -> out[i] += f0(1);
    assertThat(hunch.forEach(0, N, body).speculativeIterations()).isPositive();
    Descent descent = new Descent(body);
    descent.call();

    FutureTask<Void> task = new FutureTask<>(descent::descend, null);
    Thread.ofPlatform().daemon().stackSize(1 << 18).start(task);
    task.get();

    assertThat(descent.overflows).isPositive();
    assertThat(descent.gaps).as("calls that skipped or repeated an iteration").isZero();
    Arrays.fill(y, 0);
    assertThat(hunch.forEach(0, N, body).speculativeIterations()).isPositive();
    assertThat(y).containsOnly(1);
  }

  // A chain of calls that needs more stack than the start of a round does.

  private static long f0(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f1(g - 6);
  }

  private static long f1(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f2(g - 6);
  }

  private static long f2(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f3(g - 6);
  }

  private static long f3(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f4(g - 6);
  }

  private static long f4(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f5(g - 6);
  }

  private static long f5(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f6(g - 6);
  }

  private static long f6(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f7(g - 6);
  }

  private static long f7(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f8(g - 6);
  }

  private static long f8(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f9(g - 6);
  }

  private static long f9(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f10(g - 6);
  }

  private static long f10(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return f11(g - 6);
  }

  private static long f11(long a) {
    long b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1;
    return g - 6;
  }

  /** Fills the stack, and calls the loop in each frame on the way back. */
  private final class Descent {
    private static final int LAST_CALLS = 50;

    private final IntAction<RuntimeException> body;
    private int completed;
    int overflows;
    int gaps;

    Descent(IntAction<RuntimeException> body) {
      this.body = body;
    }

    @SuppressWarnings("InfiniteRecursion") // It ends when the stack is full.
    void descend() {
      try {
        descend();
      } catch (StackOverflowError full) {
        // This is the deepest frame that can go on.
      }
      if (completed < LAST_CALLS) {
        call();
      }
    }

    /** It calls nothing but the loop, so its own steps cannot overflow. */
    void call() {
      for (int i = 0; i < N; i++) {
        y[i] = 0;
      }
      try {
        hunch.forEach(0, N, body);
        completed++;
        gaps += y[N - 1] == 1 ? 0 : 1;
      } catch (StackOverflowError full) {
        overflows++;
      }
      for (int i = 0; i < N; i++) {
        if (y[i] > (i == 0 ? 1 : y[i - 1])) {
          gaps++;
          return;
        }
      }
    }
  }
}

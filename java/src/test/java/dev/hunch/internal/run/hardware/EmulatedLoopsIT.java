package dev.hunch.internal.run.hardware;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.atomic.hardware.Emulator;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordered loops in hardware transactions, under the emulator. */
class EmulatedLoopsIT {
  private static final int N = 62;
  private static final int CHUNK = 4;
  private static final int CHUNKS = Math.ceilDiv(N, CHUNK);

  /** A body aborts while the JVM still links it, so a case may need this many calls. */
  private static final int MOST_CALLS = 200;

  private static Emulator emulator;

  private final Hunch hunch = settings().build();
  private final long[] cells = new long[N + 1];

  /** Each iteration needs the one before, so any other order changes the result. */
  private final IntAction<RuntimeException> recurrence = i -> cells[i + 1] = 31 * cells[i] + i + 1;

  private static Hunch.Builder settings() {
    return Hunch.builder()
        .threads(3)
        .option("hunch.htm", "body")
        .option("hunch.governor", "off")
        .option("hunch.chunk", Integer.toString(CHUNK));
  }

  @BeforeAll
  static void startEmulator() {
    emulator = Emulator.start();
  }

  @AfterEach
  void close() {
    hunch.close();
    emulator.script(Emulator.NO_REASON, 0);
  }

  private static long[] expectedAfter(int iterations) {
    long[] expected = new long[N + 1];
    for (int i = 0; i < iterations; i++) {
      expected[i + 1] = 31 * expected[i] + i + 1;
    }
    return expected;
  }

  /** Checks every call, up to one in which so many chunks commit and another has run ahead. */
  private Report untilItCommits(int chunks, int iterations, Supplier<Report> loop) {
    for (int call = 1; ; call++) {
      Arrays.fill(cells, 0);
      Report report = loop.get();
      assertThat(cells).containsExactly(expectedAfter(iterations));
      assertThat(report.iterations()).isEqualTo(iterations);
      if (report.hardwareCommits() == chunks && report.hardwareAborts().get("order") > 0) {
        return report;
      }
      assertThat(call).as(report.explain()).isLessThan(MOST_CALLS);
    }
  }

  @Test
  void chunksCommitInTheirTurnAndAnEarlyOneTriesAgain() {
    Report report = untilItCommits(CHUNKS, N, () -> hunch.forEach(0, N, recurrence));

    assertThat(report.bufferBytes()).isZero();
    assertThat(report.explain()).contains("hardware: 16 chunks committed; aborts {conflict=0");
  }

  @Test
  void soDoThoseOfASegmentOrOfABodyWithATx() {
    MemorySegment segment = MemorySegment.ofArray(cells);
    LongArray array = LongArray.wrap(cells);
    IntAction<RuntimeException> onSegment =
        i -> segment.setAtIndex(JAVA_LONG, i + 1, 31 * segment.getAtIndex(JAVA_LONG, i) + i + 1);

    var _ = untilItCommits(CHUNKS, N, () -> hunch.forEach(0, N, onSegment));
    var _ =
        untilItCommits(
            11,
            42,
            () ->
                hunch.forRange(
                    0,
                    N,
                    (tx, i) -> {
                      array.set(tx, i + 1, 31 * array.get(tx, i) + i + 1);
                      if (i == 41) {
                        tx.stopAfterThis();
                      }
                    }));
  }

  @Test
  void nothingCommitsAfterTheIterationThatEndsTheLoop() {
    Report report =
        untilItCommits(
            11,
            42,
            () ->
                hunch.forEachWhile(
                    0,
                    N,
                    i -> {
                      cells[i + 1] = 31 * cells[i] + i + 1;
                      return i != 41;
                    }));

    assertThat(report.stoppedEarly()).isTrue();
  }

  @Test
  void anExceptionIsThrownOnTheCallerAfterTheWritesBeforeIt() {
    int[] divisors = new int[N];
    Arrays.fill(divisors, 1);
    IntAction<RuntimeException> body =
        i -> {
          cells[i + 1] = 31 * cells[i] + i + 1;
          divisors[i] /= divisors[i];
        };
    var _ = untilItCommits(CHUNKS, N, () -> hunch.forEach(0, N, body));
    Arrays.fill(cells, 0);
    divisors[41] = 0;

    assertThatThrownBy(() -> hunch.forEach(0, N, body))
        .isInstanceOf(ArithmeticException.class)
        .hasStackTraceContaining("anExceptionIsThrownOnTheCallerAfterTheWritesBeforeIt(");
    assertThat(cells).containsExactly(expectedAfter(42));
  }

  @Test
  void aConfinedSegmentIsUsedByItsThreadAlone() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment sum = arena.allocate(JAVA_LONG);
      Report report = hunch.forEach(0, N, i -> sum.set(JAVA_LONG, 0, sum.get(JAVA_LONG, 0) + i));

      assertThat(sum.get(JAVA_LONG, 0)).isEqualTo(N * (N - 1) / 2);
      assertThat(report.hardwareAborts()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {Emulator.CONFLICT, Emulator.CAPACITY, Emulator.NO_REASON})
  void anAbortFallsBackToTheSoftwareEngine(int status) {
    assertThat(hunch.usesHardware()).isTrue();
    emulator.script(status, Integer.MAX_VALUE);

    Report report = hunch.forEach(0, N, i -> cells[i] = (long) i * i);

    assertThat(Arrays.stream(cells).sum()).isEqualTo((N - 1) * N * (2 * N - 1) / 6);
    assertThat(report.hardwareCommits()).isZero();
    assertThat(report.hardwareAborts().values()).anyMatch(aborts -> aborts > 0);
    assertThat(report.speculativeIterations()).isPositive();
  }

  @Test
  void aBodyThatAllocatesOrReachesABarrierNeverTries() {
    List<Long> seen = new ArrayList<>();
    Object[] references = new Object[N];

    assertThat(
            List.of(
                hunch.forEach(0, N, i -> cells[i] = new int[i].length),
                hunch.forEach(0, N, i -> cells[i] = i < 0 ? System.nanoTime() : i),
                hunch.forEach(0, N, i -> seen.add(cells[i])),
                hunch.forEach(0, N, i -> references[i] = seen)))
        .allSatisfy(
            report -> {
              assertThat(report.hardwareAborts()).isEmpty();
              assertThat(report.explain()).contains("hardware: not used, as EmulatedLoopsIT.java:");
            });
  }

  @Test
  void autoKeepsLoopsInSoftware() {
    try (Hunch auto = settings().option("hunch.htm", "auto").build()) {
      assertThat(auto.usesHardware()).isTrue();
      assertThat(auto.forEach(0, N, recurrence).hardwareAborts()).isEmpty();
    }
  }

  @Test
  void whereHardwareIsRequiredALoopFailsBeforeItsFirstIteration() {
    try (Hunch strict = settings().option("hunch.htm-required", "on").build()) {
      assertThatIllegalStateException()
          .isThrownBy(() -> strict.forEach(0, N, i -> cells[i] = new int[1].length))
          .withMessageMatching("hunch.htm-required is on, but .*java:\\d+ makes an object");
      assertThat(cells).containsOnly(0);

      emulator.script(Emulator.CONFLICT, Integer.MAX_VALUE);
      assertThatIllegalStateException()
          .isThrownBy(
              () -> {
                for (int call = 0; call < MOST_CALLS; call++) {
                  Arrays.fill(cells, 0);
                  var _ = strict.forEach(0, N, recurrence);
                }
              })
          .withMessageContaining("keep aborting");
      assertThat(cells).containsOnly(0);
    }
  }
}

package dev.hunch.effects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Where only Hunch arrays are tracked, a body that changes captured or static state runs
 * sequentially, and is told where.
 */
class SideEffectsTest {
  private static final int N = 256;
  private static final List<Integer> INDICES = IntStream.range(0, N).boxed().toList();

  private static int staticCount;

  private final long[] cells = new long[N];
  private final LongArray a = LongArray.wrap(cells);
  private final List<Integer> list = new ArrayList<>();
  private int fieldCount;

  @Test
  void aStoreToACapturedArray() {
    int[] count = {0};
    int line = nextLine();
    assertFlagged(line, (_, _) -> count[0]++);
    assertThat(count[0]).isEqualTo(N);
  }

  @Test
  void aStoreToAField() {
    int line = nextLine();
    assertFlagged(line, (_, _) -> fieldCount++);
    assertThat(fieldCount).isEqualTo(N);
  }

  @Test
  void aStoreToAStaticField() {
    staticCount = 0;
    int line = nextLine();
    assertFlagged(line, (_, _) -> staticCount++);
    assertThat(staticCount).isEqualTo(N);
  }

  @Test
  void aStoreToARowOfACapturedMatrix() {
    int[][] rows = {{0}};
    int line = nextLine();
    assertFlagged(line, (_, _) -> rows[0][0]++);
    assertThat(rows[0][0]).isEqualTo(N);
  }

  @Test
  void aStoreInAHelper() {
    int[] count = {0};
    assertFlagged(LINE_OF_INCREMENT, (_, _) -> increment(count));
    assertThat(count[0]).isEqualTo(N);
  }

  private static final int LINE_OF_INCREMENT = nextLine() + 2;

  private static void increment(int[] count) {
    count[0]++;
  }

  @Test
  void aListAdd() {
    int line = nextLine();
    assertFlagged(line, (_, i) -> list.add(i));
    assertThat(list).isEqualTo(INDICES);
  }

  @Test
  void aMapMerge() {
    Map<Integer, Integer> counts = new HashMap<>();
    int line = nextLine();
    assertFlagged(line, (_, i) -> counts.merge(i % 2, 1, Integer::sum));
    assertThat(counts).isEqualTo(Map.of(0, N / 2, 1, N / 2));
  }

  @Test
  void aRandomNumber() {
    Random random = new Random(1);
    int line = nextLine();
    assertFlagged(line, (tx, i) -> a.set(tx, i, random.nextLong()));
    assertThat(cells).isEqualTo(LongStream.generate(new Random(1)::nextLong).limit(N).toArray());
  }

  @Test
  void anAtomicCounter() {
    AtomicLong counter = new AtomicLong();
    int line = nextLine();
    assertFlagged(line, (tx, i) -> a.set(tx, i, counter.getAndIncrement()));
    assertThat(cells).isEqualTo(LongStream.range(0, N).toArray());
  }

  @Test
  void aStoreThatOnlySometimesFollowsIrrevocable() {
    int[] count = {0};
    int line = nextLine() + 6;
    assertFlagged(
        line,
        (tx, i) -> {
          if (i == 0) {
            tx.irrevocable();
          }
          count[0]++;
        });
    assertThat(count[0]).isEqualTo(N);
  }

  @Test
  void localsAreNotFlagged() {
    assertSpeculates(
        "detect",
        (tx, i) -> {
          int[] local = new int[2];
          Arrays.fill(local, i);
          increment(local);
          List<Integer> fresh = new ArrayList<>();
          fresh.add(local[0]);
          a.set(tx, i, fresh.getFirst() - local[1]);
        });
    assertThat(cells).containsOnly(1);
  }

  @Test
  void scratchIsNotFlagged() {
    Scratch<long[]> scratch = Scratch.of(() -> new long[1]);
    assertSpeculates(
        "detect",
        (tx, i) -> {
          long[] space = scratch.get(tx);
          space[0] = i;
          a.set(tx, i, space[0]);
        });
    assertThat(cells).isEqualTo(LongStream.range(0, N).toArray());
  }

  @Test
  void actionsAreNotFlagged() {
    assertSpeculates("detect", (tx, i) -> tx.onCommit(() -> list.add(i)));
    assertThat(list).isEqualTo(INDICES);
  }

  @Test
  void codeAfterIrrevocableIsNotFlagged() {
    assertSpeculates(
        "detect",
        (tx, i) -> {
          if (i == N - 1) {
            tx.irrevocable();
            list.add(i);
            fieldCount++;
          }
        });
    assertThat(list).containsExactly(N - 1);
  }

  @Test
  void trustTurnsTheAnalysisOff() {
    assertSpeculates("trust", (_, i) -> cells[i] = 1);
    assertThat(cells).containsOnly(1);
  }

  private static int nextLine() {
    return new Throwable().getStackTrace()[1].getLineNumber() + 1;
  }

  private static void assertFlagged(int line, IntBody<RuntimeException> body) {
    Report report = run("detect", body);
    assertThat(report.speculativeIterations() + report.squashes()).as("%s", report).isZero();
    assertThat(report.reason()).contains("SideEffectsTest.java:" + line).contains("onCommit");
  }

  private static void assertSpeculates(String sideEffects, IntBody<RuntimeException> body) {
    Report report = run(sideEffects, body);
    assertThat(report.speculativeIterations()).as("%s", report).isPositive();
  }

  private static Report run(String sideEffects, IntBody<RuntimeException> body) {
    try (Hunch hunch =
        Hunch.builder()
            .threads(2)
            .option("hunch.governor", "off")
            .option("hunch.chunk", "8")
            .option("hunch.specialize", "off")
            .option("hunch.side-effects", sideEffects)
            .build()) {
      return hunch.forRange(0, N, body);
    }
  }
}

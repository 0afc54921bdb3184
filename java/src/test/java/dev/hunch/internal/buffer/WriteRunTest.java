package dev.hunch.internal.buffer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.threads.Crew;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run's commit against the same writes made one at a time. */
class WriteRunTest {
  private static final int WORDS = 512;
  private static final long MIDDLE = WORDS / 2 * Long.BYTES;

  private final Random random = new Random(1);
  private final long[] actual = random.doubles(WORDS).mapToLong(Double::doubleToLongBits).toArray();
  private final long[] expected = actual.clone();
  private final AtomicInteger breaks = new AtomicInteger();

  @AutoClose private final BufferPool pool = new BufferPool(1 << 20);

  private final WriteRun run = new WriteRun(spanOf(actual), pool, breaks::incrementAndGet);

  @ParameterizedTest
  @ValueSource(
      ints = {
        Op.SET | Op.BYTE,
        Op.SET | Op.SHORT,
        Op.SET | Op.FLOAT,
        Op.SET | Op.DOUBLE,
        Op.ADD | Op.INT,
        Op.ADD | Op.DOUBLE,
        Op.MAX | Op.LONG
      })
  void writesAtAnyEvenStepLandAsIfMadeInPlace(int op) {
    makeRoom();
    for (int cells : new int[] {0, 1, -1, 3}) {
      for (int count : new int[] {0, 1, 2, 3, 70}) {
        run.clear();
        for (int i = 0; i < count; i++) {
          long offset = MIDDLE + (long) i * cells * Op.width(op);
          long operand = Double.doubleToLongBits(random.nextGaussian() * 1e8);
          run.appendOrRestart(op, offset, operand);
          spanOf(expected).apply(op, offset, operand);
        }
        run.commit(Crew.ALONE);

        assertThat(actual).as("%d writes, %d cells apart", count, cells).isEqualTo(expected);
      }
    }
    assertThat(breaks).hasValue(0);
  }

  @Test
  void aWriteOutOfStepAsksForARestart() {
    makeRoom();
    run.appendOrRestart(Op.SET | Op.LONG, 0, 1);
    run.appendOrRestart(Op.SET | Op.LONG, 8, 1);

    assertBreaks(Op.SET | Op.LONG, 24);
  }

  @Test
  void soDoesASecondWriteOfAnotherKind() {
    makeRoom();
    run.appendOrRestart(Op.SET | Op.LONG, 0, 1);

    assertBreaks(Op.ADD | Op.LONG, 8);
  }

  private void assertBreaks(int op, long offset) {
    assertThat(run.wantsRestart()).isFalse();
    assertThatThrownBy(() -> run.appendOrRestart(op, offset, 1)).isInstanceOf(Abandoned.class);
    assertThat(run.wantsRestart()).isTrue();
    assertThat(breaks).hasValue(1);
  }

  /** A new run has none, and gets it by abandoning its first attempt. */
  private void makeRoom() {
    assertThatThrownBy(() -> run.appendOrRestart(Op.SET, 0, 0)).isInstanceOf(Abandoned.class);
    assertThat(run.wantsRestart()).isTrue();
    run.clear();
  }

  private static Span spanOf(long[] words) {
    return new Span(List.of(new Region(MemorySegment.ofArray(words), Op.BYTE)));
  }
}

package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.foreign.Arena;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only the iterations that reach a barrier run in order, on the calling thread. */
class RareBarriersTest extends RewrittenFixture {
  private static final ThreadLocal<Double> SCALE = ThreadLocal.withInitial(() -> 1.0);
  private static final ScopedValue<Double> OFFSET = ScopedValue.newInstance();

  private static final class Gauge {
    volatile double level;
    double peak;

    synchronized void raise(double value) {
      peak = Math.max(peak, value);
    }
  }

  private static void step(Data d, int i) {
    d.total += d.x[i];
    d.sums[d.bin[i]] += d.x[i];
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 15, 16, AHEAD, 500, N - 1})
  void aBarrierSeesAllEarlierWritesAndNoLaterOne(int place) {
    assertRunsAhead(
        d ->
            i -> {
              step(d, i);
              d.y[i] = i;
              d.log.add(i);
              if (i == place) {
                d.log.add(Thread.currentThread().getName() + d.total + Arrays.toString(d.y));
              }
              d.count++;
            });
  }

  @Test
  void printing() {
    assertRunsAhead(
        d -> {
          StringWriter printed = new StringWriter();
          d.objects[0] = printed;
          return i -> {
            step(d, i);
            if (isRare(i)) {
              new PrintWriter(printed).println(i + " " + d.total + " " + Thread.currentThread());
            }
          };
        });
  }

  @Test
  void theCallersThreadLocal() {
    SCALE.set(2.0);
    try {
      assertRunsAhead(d -> i -> d.sums[d.bin[i]] += isRare(i) ? SCALE.get() : d.x[i]);
    } finally {
      SCALE.remove();
    }
  }

  @Test
  void theCallersScopedValue() {
    Shape shape = d -> i -> d.sums[d.bin[i]] += isRare(i) ? OFFSET.orElse(0.0) : d.x[i];

    ScopedValue.where(OFFSET, 5.0).run(() -> assertRunsAhead(shape));
  }

  @Test
  void aMonitorThatTheCallerHolds() {
    Object lock = new Object();
    synchronized (lock) {
      assertRunsAhead(
          d ->
              i -> {
                step(d, i);
                if (isRare(i)) {
                  synchronized (lock) {
                    d.y[i] = d.total;
                  }
                }
              });
    }
  }

  @Test
  void aLockThatTheCallerHolds() {
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    try {
      assertRunsAhead(d -> i -> d.total += isRare(i) ? lock.getHoldCount() : d.x[i]);
    } finally {
      lock.unlock();
    }
  }

  @Test
  void aSynchronizedMethodAndAVolatileField() {
    assertRunsAhead(
        d -> {
          Gauge gauge = new Gauge();
          return i -> {
            step(d, i);
            if (isRare(i)) {
              gauge.raise(d.total);
            } else if (isRare(i - 30)) {
              gauge.level = d.total;
            } else if (isRare(i - 60)) {
              d.y[i] = gauge.level + gauge.peak;
            }
          };
        });
  }

  @Test
  void aSharedGeneratorAndAnAtomic() {
    assertRunsAhead(
        d -> {
          Random random = new Random(1);
          AtomicLong tickets = new AtomicLong();
          return i ->
              d.total += isRare(i) ? random.nextDouble() * tickets.incrementAndGet() : d.x[i];
        });
  }

  @Test
  void aThrowableThatIsOnlyMade() {
    assertRunsAhead(
        d ->
            i -> {
              step(d, i);
              if (isRare(i)) {
                d.objects[i] = new Throwable().getStackTrace()[0].toString();
              }
            });
  }

  @Test
  void aSegmentOfAConfinedArenaOfItsOwn() {
    assertRunsAhead(
        d ->
            i -> {
              step(d, i);
              if (isRare(i)) {
                try (Arena arena = Arena.ofConfined()) {
                  d.y[i] = arena.allocateFrom(JAVA_DOUBLE, d.sums).get(JAVA_DOUBLE, 8);
                }
              }
            });
  }

  @Test
  void aParallelStream() {
    assertRunsAhead(
        d ->
            i -> {
              d.nodes[d.bin[i]].hits++;
              if (isRare(i)) {
                d.count += IntStream.range(0, BINS).parallel().map(k -> d.nodes[k].hits * k).sum();
              }
            });
  }

  @Test
  void anotherLoop() {
    assertRunsAhead(
        d ->
            i -> {
              step(d, i);
              if (isRare(i)) {
                var _ = hunch.forEach(0, N, j -> d.y[j] += d.total);
              }
            });
  }

  @Test
  void aWriteThroughReflectionToAFieldThatIsOtherwiseOnlyRead() throws Exception {
    Field count = Data.class.getDeclaredField("count");
    assertRunsAhead(
        d ->
            i -> {
              d.sums[d.bin[i]] += (double) d.count;
              if (isRare(i)) {
                count.setLong(d, i);
              }
            });
  }

  @Test
  void aChangeToAMapThatOtherIterationsRead() {
    assertSameResult(
        d -> {
          Map<Integer, Double> table = new HashMap<>();
          return i -> {
            d.total += table.getOrDefault(i - 10, 0.5);
            if (isRare(i)) {
              for (int key = i; key < i + 50; key++) {
                table.put(key, d.total);
              }
            }
          };
        });
  }

  @Test
  void aBarrierInEveryIteration() {
    Report report =
        assertSameResult(
            d ->
                i -> {
                  step(d, i);
                  d.objects[i] = Thread.currentThread().getName();
                });

    assertThat(report.speculativeIterations()).isZero();
  }

  @Test
  void barriersThatAreNeverReached() {
    assertRunsAheadUnsquashed(
        d -> {
          Gauge gauge = new Gauge();
          return i -> {
            step(d, i);
            assert d.bin[i] < BINS : "bin " + i;
            if (i == d.fault) {
              System.out.println(Math.random() + gauge.level + SCALE.get());
              gauge.raise(i);
              throw new IOException("at " + i);
            }
          };
        });
  }

  @Test
  void aBarrierThatOnlyStaleDataReachesIsNotRun() {
    assertRunsAheadSquashed(
        d -> {
          AtomicLong reached = new AtomicLong();
          return i -> {
            d.nodes[i].hits = 1;
            if (i == AHEAD && d.nodes[3].hits == 0) {
              reached.incrementAndGet();
            }
          };
        });
  }
}

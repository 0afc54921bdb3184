package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The result does not depend on the threads, the chunks, the buffers or the caller's stack. */
class SettingsTest extends RewrittenFixture {
  private static final double[] TERMS = {1e16, 1, -1e16};

  private static IntAction<?> mixture(Data d) {
    return i -> {
      d.total += TERMS[i % 3];
      d.sums[d.bin[i]] += d.x[i];
      d.y[d.place[i]] = d.y[d.source[i]] / 3 + d.x[i];
      d.segment.setAtIndex(JAVA_DOUBLE, d.bin[i], d.y[d.place[i]]);
      d.log.add(i);
      if (i == 700) {
        d.text.append(Thread.currentThread().getName()).append(d.total);
      }
    };
  }

  private static int depthOf(int depth) {
    return depth == 0 ? 0 : 1 + depthOf(depth - 1);
  }

  private Report compareWith(String key, String value) {
    try (Hunch other = Hunches.eager().option(key, value).build()) {
      return reportOf(compare(other, SettingsTest::mixture));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "4", "7", "64"})
  void threads(String threads) {
    assertRanAhead(compareWith("hunch.threads", threads));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "3", "33"})
  void chunks(String iterations) {
    assertRanAhead(compareWith("hunch.chunk", iterations));
  }

  @ParameterizedTest
  @ValueSource(strings = {"64", "1k", "16k"})
  void buffersThatOverflow(String limit) {
    assertThat(compareWith("hunch.buffer-limit", limit).iterations()).isEqualTo(N);
  }

  @Test
  void scalarValidation() {
    assertRanAhead(compareWith("hunch.simd", "off"));
  }

  @ParameterizedTest
  @MethodSource("dev.hunch.testing.Hunches#protocols")
  void aForcedProtocol(String protocol) {
    assertRanAhead(compareWith("hunch.protocol", protocol));
  }

  @Test
  void aRecursionThatOnlyTheCallersStackHolds() throws Exception {
    FutureTask<Report> loop =
        new FutureTask<>(
            () -> assertSameResult(d -> i -> d.count += depthOf(i == AHEAD ? 1_000_000 : 3)));

    Thread.ofPlatform().stackSize(256L << 20).start(loop).join();

    assertRanAhead(loop.get());
  }

  @Test
  void aCallerThatIsAVirtualThread() throws Exception {
    FutureTask<Report> loop = new FutureTask<>(() -> assertSameResult(SettingsTest::mixture));

    Thread.ofVirtual().name("caller").start(loop).join();

    assertRanAhead(loop.get());
  }
}

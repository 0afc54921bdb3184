package dev.hunch.plain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.hazards.Jdk;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An instance whose workers have ended holds no buffers. */
class IdleMemoryTest {
  @TempDir Path directory;

  static final class SavingLoop {
    private static final long[] CELLS = new long[1 << 21];
    private static final int[] ONES = new int[CELLS.length];
    private static final long LEEWAY_BYTES = 1 << 20;

    private SavingLoop() {}

    public static void main(String[] args) throws InterruptedException {
      Arrays.fill(ONES, 1);
      try (Hunch hunch = Hunch.builder().threads(3).option("hunch.governor", "off").build()) {
        run(hunch, 100);
        long limit = liveBytes() + LEEWAY_BYTES;
        boolean hasSaved = run(hunch, CELLS.length).bufferBytes() > LEEWAY_BYTES;
        for (int looks = 0; looks < 20 && liveBytes() > limit; looks++) {
          Thread.sleep(400);
        }
        System.out.println("saved: " + hasSaved + ", freed: " + (liveBytes() <= limit));
      }
    }

    private static Report run(Hunch hunch, int count) {
      return hunch.forEach(0, count, i -> CELLS[i] += 1 / ONES[i]);
    }

    private static long liveBytes() {
      System.gc();
      return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
  }

  @Test
  void theCellsThatPartitionsSavedAreFreed() throws Exception {
    String path = Jdk.LIBRARY + File.pathSeparator + Jdk.locationOf(SavingLoop.class);

    assertThat(
            Jdk.java(
                directory,
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB",
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-cp",
                path,
                SavingLoop.class.getName()))
        .contains("saved: true, freed: true");
  }
}

package dev.hunch.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.Scratch;
import dev.hunch.hazards.Jdk;
import dev.hunch.testing.Hunches;
import java.io.File;
import java.lang.foreign.Arena;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Hunch keeps no class loader, scratch object or buffer alive after its last use. */
@Timeout(60)
class LeaksTest {
  @TempDir Path directory;

  /** Uses each kind of thread and cache, and closes nothing. */
  public static final class Application implements Supplier<Long> {
    static final List<Object> KEPT = new ArrayList<>();

    @Override
    public Long get() {
      DoubleArray a = DoubleArray.allocate(Arena.ofAuto(), 512);
      Scratch<Application> scratch = Scratch.of(Application::new);
      double[] sum = {0};
      long ahead = Long.MAX_VALUE;
      for (String protocol : List.of("auto", "signature", "page-table")) {
        Hunch hunch =
            Hunch.builder()
                .threads(2)
                .option("hunch.governor", "off")
                .option("hunch.protocol", protocol)
                .option("hunch.specialize", protocol.equals("auto") ? "auto" : "on")
                .build();
        KEPT.addAll(List.of(hunch, scratch));
        Report plain = hunch.forEach(0, 512, i -> sum[0] += i);
        Report viewed = hunch.forRange(0, 512, (tx, i) -> a.set(tx, i, a.get(tx, i) + 1));
        hunch.forRangeUnordered(0, 512, (tx, i) -> a.add(tx, i, 1));
        hunch.atomically(scratch::get);
        ahead =
            Math.min(
                ahead, Math.min(plain.speculativeIterations(), viewed.speculativeIterations()));
      }
      return ahead;
    }
  }

  private static void awaitCollection(WeakReference<?> reference) throws InterruptedException {
    while (!reference.refersTo(null)) {
      System.gc();
      Thread.sleep(100);
    }
  }

  @Test
  void anApplicationThatBundlesHunchIsCollected() throws Exception {
    awaitCollection(deploy());
  }

  private static WeakReference<?> deploy() throws Exception {
    URL[] path = {
      Path.of(Jdk.LIBRARY).toUri().toURL(), Path.of(Jdk.locationOf(LeaksTest.class)).toUri().toURL()
    };
    try (var loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Object application =
          loader.loadClass(Application.class.getName()).getConstructor().newInstance();
      assertThat((Long) ((Supplier<?>) application).get()).isPositive();
      return new WeakReference<>(loader);
    }
  }

  @Test
  void theObjectsOfADroppedScratchAreCollectedWhileItsThreadsLive() {
    List<WeakReference<?>> made = Collections.synchronizedList(new ArrayList<>());
    try (Hunch hunch = Hunches.throughViews().option("hunch.side-effects", "trust").build()) {
      useScratch(hunch, made);
      System.gc();

      assertThat(made).hasSizeGreaterThan(1).allMatch(object -> object.refersTo(null));
    }
  }

  private static void useScratch(Hunch hunch, List<WeakReference<?>> made) {
    Scratch<double[]> scratch =
        Scratch.of(
            () -> {
              double[] work = new double[8];
              made.add(new WeakReference<>(work));
              return work;
            });
    hunch.forRange(0, 512, (tx, i) -> scratch.get(tx)[0] = i);
  }

  /** Its data is off-heap, and its heap is small. */
  static final class SmallHeap {
    static volatile Object sink;

    public static void main(String[] arguments) {
      DoubleArray cell = DoubleArray.wrap(new double[1]);
      for (int task = 0; task < 30_000; task++) {
        try (Hunch hunch = Hunch.builder().build()) {
          hunch.forRange(0, 1, (tx, _) -> cell.add(tx, 0, 1));
        }
      }
      int width = 1 << 20;
      DoubleArray grid = DoubleArray.allocate(Arena.global(), 8L * width);
      Hunch hunch = Hunch.builder().threads(2).option("hunch.governor", "off").build();
      Report report =
          hunch.forRange(
              0,
              8,
              (tx, row) -> {
                for (long at = (long) row * width; at < (row + 1L) * width; at++) {
                  grid.add(tx, at, 1);
                  grid.add(tx, 0, 1);
                }
              });
      sink = new byte[12 << 20];
      long buffered = report.bufferBytes();
      System.out.println(grid.get(0) + " " + (0 < buffered && buffered < 6 << 20));
    }
  }

  @Test
  void closedInstancesAndBuffersLeaveASmallHeapToTheProgram() throws Exception {
    String path = Jdk.LIBRARY + File.pathSeparator + Jdk.locationOf(LeaksTest.class);

    assertThat(Jdk.java(directory, "-Xmx24m", "-cp", path, SmallHeap.class.getName()).strip())
        .isEqualTo("8388609.0 true");
  }
}

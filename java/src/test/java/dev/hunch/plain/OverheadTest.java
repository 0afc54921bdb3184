package dev.hunch.plain;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.hazards.Jdk;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a plain loop costs beyond the {@code for} loop: classes, threads and memory. */
class OverheadTest {
  /** Runs a loop for as many milliseconds as it is told, and prints Hunch's threads and reason. */
  private static final String PROGRAM =
      """
      import dev.hunch.*;

      public class Main {
        public static void main(String[] arguments) {
          // The single call must stay far below the time after which the engine is loaded.
          double[] y = new double[arguments[0].equals("0") ? 200 : 20_000];
          long end = System.nanoTime() + 1_000_000 * Long.parseLong(arguments[0]);
          Report report;
          int calls = 0;
          do {
            report = Hunch.shared().forEach(0, y.length, i -> y[i] += Math.signum(Math.exp(y[i] * 1e-9)));
            calls++;
          } while (report.speculativeIterations() == 0 && System.nanoTime() < end);
          for (double cell : y) {
            if (cell != calls) throw new AssertionError(cell + " after " + calls + " calls");
          }
          for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("hunch")) System.out.println("thread " + thread.getName());
          }
          if (arguments.length > 2) System.out.println("timed " + (report.elapsedNanos().getAsLong() > 0) + ", " + report.speedUp().getAsDouble());
          if (arguments.length > 1) System.out.println(report.speculativeIterations() > 0 ? "ahead" : report.reason());
        }
      }
      """;

  /** Loops on native segments, in partitions and in copies. */
  private static final String ON_SEGMENTS =
      """
      import static java.lang.foreign.ValueLayout.*;

      import dev.hunch.*;
      import java.lang.foreign.*;
      import java.lang.invoke.VarHandle;

      public class Main {
        static final VarHandle CELL = JAVA_LONG.arrayElementVarHandle();

        public static void main(String[] arguments) {
          MemorySegment x = Arena.ofShared().allocate(JAVA_LONG, 8192);
          MemorySegment y = Arena.ofShared().allocate(JAVA_LONG, 8192);
          Hunch hunch = Hunch.builder().threads(2).option("hunch.governor", "off").build();
          for (Report report : new Report[] {
            hunch.forEach(0, 8192, i -> CELL.set(x, 0L, (long) i, i * 77L % 8192)),
            hunch.forEach(0, 8192, i -> MemorySegment.copy(x, 8L * i, y, 8 * x.getAtIndex(JAVA_LONG, i), 8)),
            hunch.forEach(0, 1024, i -> {
              long row = x.getAtIndex(JAVA_LONG, i) / 8 * 8;
              for (long k = row; k < row + 8; k++) y.setAtIndex(JAVA_LONG, k, y.getAtIndex(JAVA_LONG, k) / 2);
            })
          }) System.out.println(report.speculativeIterations() > 0 ? "ahead" : report.reason());
        }
      }
      """;

  @TempDir Path directory;

  private String run(String option, String... arguments) throws Exception {
    return runProgram(PROGRAM, option, arguments);
  }

  private String runProgram(String program, String option, String... arguments) throws Exception {
    String classes = directory.resolve("classes").toString();
    Jdk.tool(
        "javac",
        "-cp",
        Jdk.LIBRARY,
        "-d",
        classes,
        Jdk.write(directory.resolve("Main.java"), program));
    List<String> command =
        new ArrayList<>(List.of(option, "-cp", Jdk.LIBRARY + File.pathSeparator + classes, "Main"));
    command.addAll(List.of(arguments));
    return Jdk.java(directory, command.toArray(String[]::new));
  }

  @Test
  void aShortProgramLoadsNextToNothing() throws Exception {
    String output = run("-verbose:class", "0");

    assertThat(output.lines().filter(line -> line.contains(" dev.hunch."))).hasSizeBetween(3, 15);
    assertThat(output).doesNotContain("thread hunch", "java.util.logging", "java.lang.management");
  }

  /** Another kind would make the JIT discard the program's code, and compile it less well. */
  @Test
  void aProgramWithSharedNativeSegmentsMeetsNoOtherKind() throws Exception {
    String output = runProgram(ON_SEGMENTS, "-verbose:class");

    assertThat(output.lines().filter(line -> !line.startsWith("[")))
        .containsExactly("ahead", "ahead", "ahead");
    assertThat(output.lines())
        .noneMatch(line -> line.matches(".*(HeapMemorySegmentImpl|ConfinedSession).*"));
  }

  @Test
  void aCallIsTimedBeforeTheEngineIsLoaded() throws Exception {
    assertThat(run("-Dhunch.threads=1", "0", "report", "times").lines())
        .contains("timed true, 1.0");
  }

  @Test
  void aLongerOneComesToRunAheadByItself() throws Exception {
    assertThat(run("-Dhunch.threads=2", "30000", "report").lines()).contains("ahead");
  }

  @Test
  void oneThreadSwitchesHunchOff() throws Exception {
    assertThat(run("-Dhunch.threads=1", "400", "report").lines())
        .containsExactly("there is one thread (see hunch.threads)");
  }

  @Test
  void aCallAllocatesOnlyItsReport() {
    double[][] rows = new double[64][8];
    int[] index = new int[rows.length];
    IntAction<RuntimeException> body = i -> rows[i][index[i]]++;
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    try (Hunch hunch = Hunches.eager().threads(2).build()) {
      for (int call = 0; call < 50; call++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        Report report = hunch.forEach(0, rows.length, body);
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        assertThat(report.speculativeIterations()).isPositive();
      }
    }
    assertThat(least).isLessThanOrEqualTo(128);
  }

  @Test
  void anInstanceKeepsNoneOfTheLoopsObjects() {
    try (Hunch hunch = Hunches.eager().build()) {
      WeakReference<Object> replaced = objectReplacedByALoopOn(hunch);
      for (int round = 0; round < 20 && replaced.get() != null; round++) {
        System.gc();
      }
      assertThat(replaced.get()).isNull();
    }
  }

  /** It is captured, listed as a row, and saved for an undo. */
  private static WeakReference<Object> objectReplacedByALoopOn(Hunch hunch) {
    double[] shared = new double[1];
    double[][] in = new double[100][];
    Object[] out = new Object[in.length];
    Arrays.fill(in, shared);
    Arrays.fill(out, shared);
    LoopFixture.assertRanAhead(hunch.forEach(0, in.length, i -> out[i] = in[i][0] + shared[0]));
    return new WeakReference<>(shared);
  }
}

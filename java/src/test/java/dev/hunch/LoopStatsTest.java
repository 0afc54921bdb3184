package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.hazards.Jdk;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoopStatsTest {
  private static final String PROGRAM =
      """
      import dev.hunch.*;

      public class Main {
        public static void main(String[] arguments) {
          double[] y = new double[1000];
          for (int call = 0; call < 3; call++) {
            Hunch.shared().forEach(0, y.length, i -> y[i]++);
          }
          try (Hunch other = Hunch.builder().build()) {
            other.forRange(0, 5, (tx, i) -> {});
          }
          System.exit(0);
        }
      }
      """;

  @AutoClose private final Hunch hunch = Hunch.builder().threads(2).build();

  /** Runs loops for other classes, as a user's utility would. */
  private static final class Loops {
    static void run(Hunch hunch, IntAction<RuntimeException> body) {
      var _ = hunch.forEach(0, 10, body);
    }
  }

  private static int nextLine() {
    return new Throwable().getStackTrace()[1].getLineNumber() + 1;
  }

  private static LoopStats at(int line) {
    return LoopStats.all().stream()
        .filter(loop -> loop.place().equals("LoopStatsTest.java:" + line))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void addsUpEveryCallOfALoopTimedOrNot() {
    long[] cells = new long[8];
    long timedNanos = 0;
    int untimed = 0;
    int line = nextLine() + 1;
    for (int call = 0; call < 5000; call++) {
      Report report = hunch.forEach(0, cells.length, i -> cells[i]++);
      timedNanos += report.elapsedNanos().orElse(0);
      untimed += report.elapsedNanos().isEmpty() ? 1 : 0;
      // Starts the engine, which leaves short calls untimed.
      var _ = hunch.usesHardware();
    }

    LoopStats loop = at(line);
    assertThat(untimed).isPositive();
    assertThat(loop.calls()).isEqualTo(5000);
    assertThat(loop.iterations()).isEqualTo(40_000);
    assertThat(loop.elapsedNanos()).isGreaterThan(timedNanos);
    assertThat(loop.speedUp()).isPresent();
    assertThat(LoopStats.table()).containsPattern("LoopStatsTest.java:" + line + " +5,000 ");
  }

  @Test
  void loopsThatShareAHelperAreToldApart() {
    int line = nextLine();
    Loops.run(hunch, _ -> {});
    Loops.run(hunch, _ -> {});

    assertThat(at(line).calls()).isOne();
    assertThat(at(line + 1).calls()).isOne();
  }

  @Test
  void oneTableIsPrintedAtExitAndOnlyOnRequest(@TempDir Path directory) throws Exception {
    String main = Jdk.write(directory.resolve("Main.java"), PROGRAM);

    assertThat(Jdk.java(directory, "-cp", Jdk.LIBRARY, main)).isEmpty();
    assertThat(Jdk.java(directory, "-Dhunch.report=exit", "-cp", Jdk.LIBRARY, main).lines())
        .hasSize(3)
        .anyMatch(line -> line.matches("Hunch loop +calls +time +speed-up +limit"))
        .anyMatch(line -> line.matches("Main.java:7 +3 +[\\d.]+ ms +1.00 +the body is new.*"))
        .anyMatch(line -> line.matches("Main.java:10 +1 .*"));
  }
}

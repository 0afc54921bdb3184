package dev.hunch.hazards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Tx;
import java.io.File;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A copy that C1 compiles at tier 2, and cannot at tier 3, would never reach C2. */
class CompilationTiersTest {
  private static final String SKIPPED = "COMPILE SKIPPED";

  @TempDir Path directory;

  @Test
  void aCopyWithManySegmentAccessesGoesFromTheInterpreterToC2() throws Exception {
    List<String> log = compilationsUnder("-XX:TieredStopAtLevel=4");

    // Running out of registers would depend on the tier. This refusal does not.
    assertThat(at(3, "many", log)).anyMatch(line -> line.contains(SKIPPED + ": Exception handler"));
    assertThat(at(4, "many", log)).isNotEmpty().noneMatch(line -> line.contains(SKIPPED));
    assertThat(at(3, "few", log)).isNotEmpty().noneMatch(line -> line.contains(SKIPPED));
  }

  @Test
  void withoutC2ItIsCompiledByC1() throws Exception {
    List<String> log = compilationsUnder("-XX:TieredStopAtLevel=1");

    assertThat(at(1, "many", log)).isNotEmpty().noneMatch(line -> line.contains(SKIPPED));
  }

  private static List<String> at(int tier, String method, List<String> log) {
    String pattern = ".* " + tier + " +\\S+Hunch\\d+::" + method + " .*";
    return log.stream().filter(line -> line.matches(pattern)).toList();
  }

  private List<String> compilationsUnder(String tiers) throws Exception {
    return Jdk.java(
            directory,
            tiers,
            "-Xbatch",
            "-XX:+PrintCompilation",
            "-Dhunch.governor=off",
            "-cp",
            Jdk.LIBRARY + File.pathSeparator + Jdk.locationOf(Program.class),
            Program.class.getName())
        .lines()
        .toList();
  }

  static final class Program {
    private Program() {}

    public static void main(String[] arguments) {
      DoubleArray cells = DoubleArray.allocate(Arena.global(), 8);
      for (int call = 0; call < 3; call++) {
        Hunch.shared().speculate(tx -> repeat(tx, cells));
      }
    }

    private static void repeat(Tx tx, DoubleArray cells) {
      for (int trip = 0; trip < 10_000; trip++) {
        few(tx, cells);
        many(tx, cells);
      }
    }

    private static void few(Tx tx, DoubleArray cells) {
      for (int i = 0; i < 2; i++) {
        cells.set(tx, i, cells.get(tx, i + 1));
      }
    }

    private static void many(Tx tx, DoubleArray cells) {
      for (int i = 0; i < 2; i++) {
        cells.set(tx, i, cells.get(tx, i + 1) + cells.get(tx, i + 2) + cells.get(tx, i + 3));
        cells.set(tx, i + 4, cells.get(tx, i + 5) - cells.get(tx, i + 6));
      }
    }
  }
}

package dev.hunch.shapes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.hazards.Jdk;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Helpers that strain the specialiser are copied right, or not at all. */
class LargeHelpersTest {
  private static void smooth(Tx tx, LongArray in, LongArray out, IntArray edges, int i) {
    try {
      long near = in.get(tx, i - 1) + in.get(tx, i) + in.get(tx, i + 1);
      out.set(tx, i, near + in.get(tx, i - 2) + in.get(tx, i + 2));
    } catch (IndexOutOfBoundsException edge) {
      edges.add(tx, 0, 1);
    }
  }

  @Test
  void oneWithManyAccessesInATryAndItsCatch() {
    LongArray in = LongArray.wrap(LongStream.range(0, 2000).toArray());
    LongArray out = LongArray.wrap(new long[2000]);
    IntArray edges = IntArray.wrap(new int[1]);

    try (Hunch hunch = Hunches.eager().build()) {
      // Only the first window is sure to run ahead, so it must not be the one to meet an edge.
      Report report = hunch.forRange(2, 2000, (tx, i) -> smooth(tx, in, out, edges, i));

      LoopFixture.assertRanAhead(report);
      assertThat(report.explain()).contains("specialised: yes");
    }
    assertThat(edges.get(0)).isEqualTo(2);
    assertThat(out.get(50)).isEqualTo(250);
  }

  /** Its locals move in a copy, where each use of one takes twice the bytes. */
  @Test
  void oneWhoseCopyTheJitWouldRefuse(@TempDir Path directory) throws Exception {
    String source =
        """
        import dev.hunch.*;
        public class Main {
          static final IntArray OUT = IntArray.wrap(new int[100]);
          static void body(Tx tx, int x) {
            int y = x + 1, z = x + 2, i = x;
            %s
            OUT.set(tx, i, x + y + z);
          }
          public static void main(String[] arguments) {
            Hunch hunch = Hunch.builder().threads(2).option("hunch.specialize", "on").build();
            System.out.println(hunch.forRange(0, 100, Main::body).reason());
          }
        }
        """
            .formatted("x ^= y + z; y ^= z - x; z ^= x * y;".repeat(300));

    assertThat(
            Jdk.java(
                directory, "-cp", Jdk.LIBRARY, Jdk.write(directory.resolve("Main.java"), source)))
        .contains("not specialised: the copy of body would be too large for the JIT");
  }
}

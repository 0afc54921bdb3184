package dev.hunch.bench.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.bench.loops.Contest;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Rig;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TracerTest {
  private static final int CHUNKS = 400;

  /** Each iteration reads what two earlier ones wrote: one {@code lag} back, and one twice that. */
  private record Echo(int lag) implements Workload {
    @Override
    public String input() {
      return "a lag of " + lag;
    }

    @Override
    public Version plain() {
      int[] cells = new int[2 * lag + CHUNKS];
      return Version.of(
          () -> {
            for (int i = 0; i < CHUNKS; i++) {
              cells[i + 2 * lag] = 1 + Math.max(cells[i + lag], cells[i]);
            }
          },
          Output.of(cells));
    }

    @Override
    public Version hunch(Hunch hunch, Arena arena) {
      IntArray cells = IntArray.allocate(arena, 2L * lag + CHUNKS);
      return Version.ofHunch(
          () ->
              hunch.forRange(
                  0,
                  CHUNKS,
                  (tx, i) -> {
                    int latest = Math.max(cells.get(tx, i + lag), cells.get(tx, i));
                    cells.set(tx, i + 2 * lag, 1 + latest);
                  }),
          Output.of(cells));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 2", "4, 3", "5, 6", "20, 24", "128, 96", "129, " + Chunk.INDEPENDENT})
  void theLatestDependenceIsPlacedWithinAFactorOfTwo(int lag, int distance) {
    try (Rig rig = new Rig(Hunch.builder().option("hunch.chunk", "1"), 2)) {
      Contest contest = rig.prepare("echo", new Echo(lag));

      List<Chunk> chunks = Tracer.forecast(rig.hunch(), contest, 0).costs().calls.getFirst();

      assertThat(chunks).hasSize(CHUNKS).noneMatch(Chunk::needsHead);
      assertThat(chunks.subList(0, lag)).allMatch(chunk -> chunk.distance == Chunk.INDEPENDENT);
      assertThat(chunks.subList(2 * lag, CHUNKS)).allMatch(chunk -> chunk.distance == distance);
    }
  }
}

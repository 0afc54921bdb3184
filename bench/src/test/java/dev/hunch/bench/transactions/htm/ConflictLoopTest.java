package dev.hunch.bench.transactions.htm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.hunch.Hunch;
import dev.hunch.Report;
import org.junit.jupiter.api.Test;

class ConflictLoopTest {
  private static final int CHUNK = 16;

  private static ConflictLoop withChunksReversed(int conflicts) {
    var loop = new ConflictLoop(new LoopLoad(CHUNK, conflicts, 2));
    for (int first = ConflictLoop.ITERATIONS - CHUNK; first >= 0; first -= CHUNK) {
      for (int i = first; i < first + CHUNK; i++) {
        loop.body.run(i);
      }
    }
    return loop;
  }

  @Test
  void theOrderOfChunksMattersOnlyWithConflicts() {
    assertThatNoException().isThrownBy(() -> withChunksReversed(0).check("reversed"));
    assertThatIllegalStateException()
        .isThrownBy(() -> withChunksReversed(1).check("reversed"))
        .withMessageContaining("reversed differs from the plain loop");
  }

  @Test
  void anIterationThatRunsTwiceFailsTheCheck() {
    var loop = new ConflictLoop(new LoopLoad(CHUNK, 0, 2));
    loop.runPlainly();
    loop.body.run(7);
    assertThatIllegalStateException().isThrownBy(() -> loop.check("twice"));
  }

  @Test
  void softwareSpeculatesAndGetsThePlainBits() {
    var loop = new ConflictLoop(new LoopLoad(CHUNK, 10, 2));
    Hunch.Builder settings = new LoopRival("off").settings().orElseThrow();
    try (Hunch hunch = settings.threads(2).option("hunch.chunk", "" + CHUNK).build()) {
      Report report = hunch.forEach(0, ConflictLoop.ITERATIONS, loop.body);
      assertThat(report.speculativeIterations()).as(report.explain()).isPositive();
    }
    loop.check("software");
  }
}

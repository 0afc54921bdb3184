package dev.hunch.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.util.List;
import org.junit.jupiter.api.Test;

class ParticleInCellTest {
  private static final int IONS = 20_000;
  private static final int STEPS = 3;

  @Test
  void runsAheadAndGivesThePlainBits() {
    try (Arena arena = Arena.ofShared()) {
      var plain = new ParticleInCell(arena, IONS, /* plain= */ true);
      var ahead = new ParticleInCell(arena, IONS, /* plain= */ false);
      plain.run(STEPS);
      ahead.run(STEPS);

      assertThat(ahead.checksum()).isEqualTo(plain.checksum());
      assertThat(ahead.energy()).isPositive().isEqualTo(plain.energy());
      assertThat(plain.reports).isEmpty();
      for (String loop : List.of("deposit", "relax", "gradient", "push")) {
        assertThat(ahead.reports)
            .hasEntrySatisfying(
                loop,
                report ->
                    assertThat(report.speculativeIterations())
                        .as("%s: %s", loop, report.explain())
                        .isPositive());
      }
    }
  }
}

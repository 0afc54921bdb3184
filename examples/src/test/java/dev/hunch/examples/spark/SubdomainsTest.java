package dev.hunch.examples.spark;

import static dev.hunch.examples.Plain.bits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.examples.Mesh;
import dev.hunch.examples.Plain;
import dev.hunch.examples.spark.Subdomains.Result;
import java.util.List;
import org.junit.jupiter.api.Test;

class SubdomainsTest {
  private static final int CELLS = 48;

  @Test
  void eachTaskRunsAheadOnItsOwnCoresToThePlainSolution() {
    List<Result> results = Subdomains.solveAll(3, CELLS);

    assertThat(results).extracting(Result::subdomain).containsExactly(0, 1, 2);
    for (Result result : results) {
      Mesh mesh = Mesh.square(result.subdomain(), CELLS);
      assertThat(bits(result.u().data)).isEqualTo(bits(Plain.solve(mesh).data));
      assertThat(result.threads()).isEqualTo(2);
      assertThat(result.ranAhead()).isPositive();
    }
  }
}

package dev.hunch.bench.loops.clustering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.loops.Inputs;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class StreamClusterTest {
  private final StreamCluster workload = new StreamCluster(new Inputs(0.05, 1, 0, null));
  private final StreamCluster.Search search = workload.new Search();

  @Test
  void lowersTheCostOfPointsAndCentres() {
    double before = totalCost();
    search.run();
    assertThat(totalCost()).isLessThan(before);
  }

  @Test
  void everyPointPaysForItsDistanceToAnOpenCentre() {
    int[] before = search.centres.clone();
    search.run();
    assertThat(search.centres).isNotEqualTo(before);
    for (int p = 0; p < before.length; p++) {
      int slot = search.centres[p];
      assertThat(search.refunds[slot]).isEqualTo(StreamCluster.PRICE);
      assertThat(search.costs[p]).isEqualTo(workload.cost(p, workload.site(slot)));
    }
  }

  private double totalCost() {
    return Arrays.stream(search.costs).sum()
        + StreamCluster.PRICE * Arrays.stream(search.centres).distinct().count();
  }
}

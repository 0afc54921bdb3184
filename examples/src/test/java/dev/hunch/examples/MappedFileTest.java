package dev.hunch.examples;

import static dev.hunch.examples.MappedFile.CENTRE;
import static dev.hunch.examples.MappedFile.SIDE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.nio.channels.FileChannel.MapMode.READ_ONLY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MappedFileTest {
  private static final int GRAINS = 2_000;

  /** Well beyond the cluster's radius. */
  private static final int REACH = 16;

  @Test
  void growsThePlainClusterBeyondTheIndicesOfAJavaArray(@TempDir Path directory)
      throws IOException {
    Path file = directory.resolve("voxels");
    // Grains 2 to 6 run ahead at once: 2 starts in a free voxel, and 6 in the same one.
    try (Hunch hunch = Hunch.builder().threads(4).option("hunch.chunk", "1").build()) {
      Report report = MappedFile.grow(hunch, file, GRAINS);

      Map<Long, Integer> cluster = clusterIn(file);
      assertThat(cluster).isEqualTo(Plain.grow(GRAINS));
      assertThat(cluster.keySet()).allMatch(voxel -> voxel > Integer.MAX_VALUE);
      assertThat(report.speculativeIterations()).as(report::explain).isPositive();
      assertThat(report.squashes()).as(report::explain).isPositive();
    }
  }

  private static Map<Long, Integer> clusterIn(Path file) throws IOException {
    Map<Long, Integer> cluster = new HashMap<>();
    try (Arena arena = Arena.ofConfined();
        FileChannel channel = FileChannel.open(file)) {
      MemorySegment voxels = channel.map(READ_ONLY, 0, channel.size(), arena);
      for (int z = -REACH; z <= REACH; z++) {
        for (int y = -REACH; y <= REACH; y++) {
          for (int x = -REACH; x <= REACH; x++) {
            long voxel = CENTRE + (z * SIDE + y) * SIDE + x;
            int grain = voxels.getAtIndex(JAVA_INT, voxel);
            if (grain != 0) {
              cluster.put(voxel, grain);
            }
          }
        }
      }
    }
    return cluster;
  }
}

package dev.hunch.bench.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeapLimitTest {
  private static final long HEAP = 64 << 20;

  @TempDir Path directory;

  @Test
  void refusesATableAfterItsFirstRows() throws Exception {
    try (TextFile file = open("3.5,4.5\n".repeat(1_000_000))) {
      assertThatThrownBy(() -> CsvPoints.read(file))
          .hasMessageFindingMatch(
              "a file of about 9\\d\\d\\D?\\d{3} points .* the heap has 64 MiB");
      assertThat(file.lineNumber()).isLessThan(50_000);
    }
  }

  @Test
  void refusesJsonBeforeItsEnd() throws Exception {
    try (TextFile file = open("[3, 4]\n".repeat(1_000_000) + "broken")) {
      assertThatThrownBy(() -> JsonPoints.read(file)).hasMessageContaining("the heap has 64 MiB");
    }
  }

  @Test
  void refusesTsplibAtItsDimension() throws Exception {
    try (TextFile file = open("DIMENSION: 1000000\nNODE_COORD_SECTION\n1 3 4")) {
      assertThatThrownBy(() -> Tsplib.read(file))
          .hasMessageContaining(":1: a file of ")
          .hasMessageContaining("the heap has 64 MiB");
    }
  }

  @Test
  void refusesFeaturesBeforeTheirEnd() throws Exception {
    try (TextFile file = open("1 3 4\n".repeat(2_000_000))) {
      assertThatThrownBy(() -> FeatureRows.read(file)).hasMessageContaining("the heap has 64 MiB");
      assertThat(file.lineNumber()).isLessThan(400_000);
    }
  }

  @Test
  void readsWhatJustFits() throws Exception {
    try (TextFile file = open("[3, 4]\n".repeat(110_000))) {
      assertThat(JsonPoints.read(file).count()).isEqualTo(110_000);
    }
  }

  private TextFile open(String text) throws Exception {
    return TextFile.open(Files.writeString(directory.resolve("points"), text), HEAP);
  }
}

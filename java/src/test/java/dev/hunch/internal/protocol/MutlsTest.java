package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.Footprints;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.settings.Settings;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.MappedFile;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which buffer {@code page-table}, {@code address-owner} and {@code adaptive} give an array. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutlsTest {
  private static final int N = 1 << 13;
  private static final long[] INDICES = LongStream.range(0, N).toArray();
  private static final String IN_PLACE = "writes: in place";
  private static final String READ_ONLY = "reads: not tracked";

  private final long[] cells = new long[N];
  private final int[] scattered = new Random(1).ints(N, 0, N).toArray();

  private static Hunch forced(String protocol) {
    return Hunches.eager().option("hunch.protocol", protocol).build();
  }

  private static List<Storage> storagesOf(String protocol, IntAction<RuntimeException> body) {
    return sitesOf(protocol, body).map(AccessSite::storage).toList();
  }

  private static Stream<AccessSite> sitesOf(String protocol, IntAction<RuntimeException> body) {
    Settings settings = Settings.of(Map.of("hunch.protocol", protocol));
    Rewrites rewrites = Footprints.of(body.getClass(), BodyKind.EACH_INT, settings).rewrites;
    rewrites.add(body, null, 0, N);
    return Arrays.stream(rewrites.find(body, null, 0, N).copy().sites());
  }

  @ParameterizedTest
  @ValueSource(strings = {"page-table", "adaptive"})
  void whatIsWrittenIsInPagesHoweverItIsUsed(String protocol) {
    List<IntAction<RuntimeException>> bodies =
        List.of(
            i -> cells[scattered[i]] = i,
            i -> cells[i] += i,
            i -> cells[i] = cells[scattered[i]] / 2);
    for (IntAction<RuntimeException> body : bodies) {
      assertThat(storagesOf(protocol, body)).containsOnly(Storage.PAGED);
      assertThat(storagesOf("auto", body)).doesNotContain(Storage.PAGED);
    }
  }

  @Test
  void sumsThatIterationsShareStayInTheLogAndDoNotConflict() {
    double[] sums = new double[7];
    try (Hunch hunch = forced("page-table")) {
      Report report = hunch.forEach(0, N, i -> sums[scattered[i] % 7] += 1);

      assertThat(Arrays.stream(sums).sum()).isEqualTo(N);
      assertThat(report.speculativeIterations()).isPositive();
      assertThat(report.squashes()).isZero();
    }
  }

  @Test
  void twoStoresOfOneArrayKeepTheirOrderInPages() {
    long[] same = cells;
    try (Hunch hunch = forced("page-table")) {
      Report report =
          hunch.forEach(
              0,
              N,
              i -> {
                cells[i] = i;
                same[Math.min(i + 1, N - 1)] = N - 1;
              });

      assertThat(cells).isEqualTo(INDICES);
      assertThat(report.speculativeIterations()).isPositive();
      assertThat(report.explain()).contains("protocol: page-table").doesNotContain(IN_PLACE);
    }
  }

  @Test
  void theFieldsOfAStructShareItsPages() {
    long[] pairs = new long[2 * N];
    IntAction<RuntimeException> body =
        i -> {
          pairs[2 * i] = i;
          pairs[2 * i + 1] = -i;
        };
    assertThat(sitesOf("page-table", body).map(AccessSite::group).distinct()).hasSize(1);
  }

  @Test
  void aPageThatIsWrittenBeforeItIsReadKeepsBothKindsOfCell() {
    int[] pairs = IntStream.range(0, 2 * N).toArray();
    try (Hunch hunch = forced("page-table")) {
      Report report =
          hunch.forEach(
              0,
              N,
              i -> {
                pairs[2 * i] = -i;
                cells[i] =
                    (long) pairs[2 * i + (scattered[i] & 1)] + pairs[2 * i + (~scattered[i] & 1)];
              });

      assertThat(cells).isEqualTo(LongStream.rangeClosed(1, N).toArray());
      assertThat(report.speculativeIterations()).isPositive();
      assertThat(report.squashes()).isZero();
    }
  }

  @Test
  void pagesAreValidatedByValue() {
    try (Hunch hunch = forced("page-table")) {
      Report silent = hunch.forEach(1, N, i -> cells[i] = cells[i - 1]);
      Report changing = hunch.forEach(1, N, i -> cells[i] = cells[i - 1] + 1);

      assertThat(silent.speculativeIterations()).isPositive();
      assertThat(silent.squashes()).isZero();
      assertThat(changing.squashes()).isPositive();
      assertThat(cells).isEqualTo(INDICES);
    }
  }

  @Test
  void anOwnerWritesInPlaceFromTheFirstCall() {
    try (Hunch hunch = forced("address-owner")) {
      Report report = hunch.forEach(0, N, i -> cells[i] += i);

      assertThat(cells).isEqualTo(INDICES);
      assertThat(report.explain()).contains("protocol: address-owner", IN_PLACE);
      assertThat(report.squashes()).isZero();
    }
  }

  @Test
  void anOwnerThatStraysIsUndone() {
    int[] places = new int[N];
    Arrays.setAll(places, i -> i == N - 1000 ? 0 : i);
    try (Hunch hunch = forced("address-owner")) {
      Report report = hunch.forEach(0, N, i -> cells[places[i]] = cells[places[i]] / 2 + 1);

      assertThat(LongStream.of(cells).sum()).isEqualTo(N - 1);
      assertThat(cells[N - 1000]).isZero();
      assertThat(report.squashes()).isPositive();
    }
  }

  @Test
  void anExceptionUndoesTheWritesOfLaterOwners() {
    int[] divisors = new int[N];
    Arrays.fill(divisors, 1);
    IntAction<RuntimeException> body = i -> cells[i] = 1 / divisors[i];
    try (Hunch hunch = forced("address-owner")) {
      assertThat(hunch.forEach(0, N, body).explain()).contains(IN_PLACE);
      Arrays.fill(cells, 0);
      divisors[1000] = 0;

      assertThatThrownBy(() -> hunch.forEach(0, N, body)).isInstanceOf(ArithmeticException.class);

      assertThat(LongStream.of(cells).sum()).isEqualTo(1000);
    }
  }

  @Test
  void whatCannotBeOwnedIsBufferedAndTheReportSaysSo(@TempDir Path directory) {
    MemorySegment file = MappedFile.ofLongs(directory, N).map();
    try (Hunch hunch = forced("address-owner")) {
      for (Report report :
          List.of(
              hunch.forEach(0, N, i -> cells[scattered[i]] = i),
              hunch.forEach(0, N, i -> file.setAtIndex(ValueLayout.JAVA_LONG, i, i)))) {
        assertThat(report.explain()).contains("protocol: auto").doesNotContain(IN_PLACE);
        assertThat(report.speculativeIterations()).isPositive();
      }
      assertThat(file.toArray(ValueLayout.JAVA_LONG)).isEqualTo(INDICES);
    }
  }

  @Test
  void underAdaptiveAnArrayGoesFromReadOnlyToOwnedToPages() {
    int[] places = new int[N];
    IntAction<RuntimeException> body =
        i -> {
          if (cells[places[i]] < 0) {
            cells[places[i]] = i;
          }
        };
    try (Hunch hunch = forced("adaptive")) {
      System.arraycopy(scattered, 0, places, 0, N);
      assertThat(learn(hunch, body, 0)).contains(READ_ONLY).doesNotContain(IN_PLACE);
    }
    try (Hunch hunch = forced("adaptive")) {
      Arrays.setAll(places, i -> i);
      assertThat(learn(hunch, body, -1)).contains(IN_PLACE).doesNotContain(READ_ONLY);
      assertThat(cells).isEqualTo(INDICES);

      System.arraycopy(scattered, 0, places, 0, N);
      assertThat(learn(hunch, body, -1))
          .contains("protocol: adaptive")
          .doesNotContain(IN_PLACE, READ_ONLY);
    }
  }

  /** Calls a body a few times on cells that hold one value, and explains the last call. */
  private String learn(Hunch hunch, IntAction<RuntimeException> body, long value) {
    Report report = null;
    for (int call = 0; call < 6; call++) {
      Arrays.fill(cells, value);
      report = hunch.forEach(0, N, body);
    }
    return report.explain();
  }
}

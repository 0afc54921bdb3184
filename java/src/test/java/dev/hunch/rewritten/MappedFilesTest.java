package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.rewrite.plan.Assumptions;
import dev.hunch.internal.rewrite.plan.PlanCheck;
import dev.hunch.internal.rewrite.plan.Planner;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.MappedFile;
import dev.hunch.testing.MappedFile.Way;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The caller replays writes in order, so a copy may write a file that it knows by one address. */
class MappedFilesTest extends RewrittenFixture {
  private static final int ROW = 32;

  @TempDir Path directory;

  @Test
  void aFileThatIsReadAndWritten() {
    MemorySegment file = newFile().map();

    assertRanAhead(assertChains(file, file));
  }

  @ParameterizedTest
  @EnumSource
  @EnabledOnOs(OS.LINUX)
  void aFileThatIsMappedTwice(Way way) {
    MappedFile file = newFile();

    Report report = assertChains(file.map(way), file.map(way));

    assertThat(report.speculativeIterations()).isZero();
    assertThat(report.reason()).contains("mapped file", "another address");
  }

  @ParameterizedTest
  @EnumSource
  @EnabledOnOs(OS.LINUX)
  void twoFiles(Way way) {
    assertRanAhead(assertCopies(newFile().map(way), newFile().map(way)));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void twoPartsOfOneFile() {
    MappedFile file = MappedFile.ofLongs(directory, 2 * N);

    assertRanAhead(
        assertCopies(
            file.map(READ_WRITE, 0, 8L * N, Arena.ofAuto()),
            file.map(READ_WRITE, 8L * N, 8L * N, Arena.ofAuto())));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aliasesThatAreOnlyRead() {
    MappedFile file = newFile();
    MemorySegment one = file.map().fill((byte) 1);
    MemorySegment alias = file.map();
    MemorySegment out = newFile().map();

    assertRanAhead(
        hunch.forEach(
            0,
            N,
            i ->
                out.setAtIndex(
                    JAVA_LONG, i, one.getAtIndex(JAVA_LONG, i) & alias.getAtIndex(JAVA_LONG, i))));

    assertThat(out.mismatch(one)).isEqualTo(-1);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void directBuffersAreOrdinaryMemory() {
    Report report =
        assertCopies(
            MemorySegment.ofBuffer(ByteBuffer.allocateDirect(8 * N)),
            MemorySegment.ofBuffer(ByteBuffer.allocateDirect(8 * N)));

    assertRanAhead(report);
  }

  @Test
  void aFileThatIsReadAndWrittenDensely() throws Exception {
    MemorySegment expected = MemorySegment.ofArray(new long[N * ROW]);
    MemorySegment file = MappedFile.ofLongs(directory, N * ROW).map();
    for (int i = 0; i < N; i++) {
      rowsOf(expected).run(i);
    }

    assertRanAhead(hunch.forEach(0, N, rowsOf(file)));

    assertThat(file.mismatch(expected)).isEqualTo(-1);
  }

  @ParameterizedTest
  @MethodSource("dev.hunch.testing.Hunches#protocols")
  @EnabledOnOs(OS.LINUX)
  void everyProtocolLogsAFileAndRefusesItsAlias(String protocol) throws Exception {
    MemorySegment expected = MemorySegment.ofArray(new long[N * ROW]);
    MappedFile file = MappedFile.ofLongs(directory, N * ROW);
    MemorySegment one = file.map();
    MemorySegment alias = file.map();
    for (int i = 0; i < N; i++) {
      rowsOf(expected).run(i);
    }
    try (Hunch forced = Hunches.eager().option("hunch.protocol", protocol).build()) {
      Report alone = forced.forEach(0, N, rowsOf(one));
      assertThat(one.mismatch(expected)).isEqualTo(-1);
      Report both =
          forced.forEach(
              1, N, i -> one.setAtIndex(JAVA_LONG, i, alias.getAtIndex(JAVA_LONG, i - 1L)));

      assertRanAhead(alone);
      assertThat(alone.explain()).doesNotContain("writes: in place");
      assertThat(both.speculativeIterations()).isZero();
      assertThat(both.reason()).contains("mapped file");
    }
  }

  @Test
  void aPlanWithPagesNeverServesAFile() throws Declined {
    IntAction<?> onMemory = rowsOf(Arena.ofAuto().allocate(JAVA_LONG, N * ROW));
    IntAction<?> onFile = rowsOf(MappedFile.ofLongs(directory, N * ROW).map());
    Assumptions plan =
        Planner.plan(onMemory, null, 0, N, BodyKind.EACH_INT, new ClassFiles(), null).assumptions();

    assertThat(plan.paged()).isNotEmpty();
    assertThat(new PlanCheck(plan).of(onMemory, null, 0, N)).isNotNull();
    assertThat(new PlanCheck(plan).of(onFile, null, 0, N)).isNull();
  }

  private static IntAction<RuntimeException> rowsOf(MemorySegment cells) {
    return i -> {
      for (int k = 0; k < ROW; k++) {
        long at = (long) i * ROW + k;
        cells.setAtIndex(JAVA_LONG, at, (cells.getAtIndex(JAVA_LONG, at) ^ at) * 3);
      }
    };
  }

  private MappedFile newFile() {
    return MappedFile.ofLongs(directory, N);
  }

  private Report assertCopies(MemorySegment in, MemorySegment out) {
    in.fill((byte) 7);

    Report report =
        hunch.forEach(0, N, i -> out.setAtIndex(JAVA_LONG, i, in.getAtIndex(JAVA_LONG, i)));

    assertThat(out.mismatch(in)).isEqualTo(-1);
    return report;
  }

  /** For two segments of the same memory. */
  private Report assertChains(MemorySegment in, MemorySegment out) {
    long[] expected = new long[N];
    for (int i = 0; i < N; i++) {
      expected[i] = expected[sourceOf(i)] + i;
    }

    Report report =
        hunch.forEach(
            0, N, i -> out.setAtIndex(JAVA_LONG, i, in.getAtIndex(JAVA_LONG, sourceOf(i)) + i));

    assertThat(out.toArray(JAVA_LONG)).isEqualTo(expected);
    return report;
  }

  private static int sourceOf(int i) {
    return i % 5 == 4 ? i - 3 : i;
  }
}
